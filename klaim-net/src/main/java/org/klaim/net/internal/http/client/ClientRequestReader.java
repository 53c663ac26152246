package org.klaim.net.internal.http.client;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.AgentCall;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.model.RequestKey;
import org.klaim.internal.model.Script;
import org.klaim.internal.value.Loc;
import org.klaim.internal.wire.ClientProtocol;
import org.klaim.internal.wire.NetReferences;
import org.klaim.net.internal.http.access.ActionRights;
import org.klaim.net.internal.http.access.Principal;

/** Turns the requests of one {@code klaim-client} into actions of this net, and checks their rights. Not thread-safe. */
final class ClientRequestReader implements NetReferences {
    private final NetSpec net;
    private final List<String> names;
    private final @Nullable Loc[] nodes;
    private final Principal client;
    private final ClientProtocol protocol;

    /** @param names the nodes as the client numbers them */
    ClientRequestReader(NetSpec net, List<String> names, Principal client) {
        this.net = net;
        this.names = names;
        this.client = client;
        nodes = new Loc[names.size()];
        protocol = new ClientProtocol(net, this);
    }

    ClientProtocol protocol() {
        return protocol;
    }

    ClientProtocol.Body read(ClientProtocol.Header header, byte[] bytes) {
        ClientProtocol.Body body = protocol.body(bytes);
        ActionRights.require(client, body.action());
        Action.Directed action = localized(body.action());
        if (header.key() != 0) {
            action = new Action.Keyed(
                    client.scoped(new RequestKey(header.key(), header.sequence(), 0, header.sequence())), action);
        }
        return new ClientProtocol.Body(body.self(), action);
    }

    /** A client does not know the net's procs, so it sends a call of one as a call of a Java agent. */
    private Action.Directed localized(Action.Directed action) {
        return switch (action) {
            case Action.Keyed keyed -> new Action.Keyed(client.scoped(keyed.key()), localized(keyed.action()));
            case Action.Revoke revoke ->
                new Action.Revoke(revoke.target(), client.scoped(revoke.key()), revoke.answer());
            case Action.Eval(Loc target, AgentCall call)
            when net.library().procs().contains(call.name()) ->
                new Action.Eval(target, net.library().call(call.name(), call.captured()));
            default -> action;
        };
    }

    @Override
    public int nodeCount() {
        return nodes.length;
    }

    @Override
    public Loc node(int number) {
        Loc node = nodes[number];
        if (node == null) {
            node = net.locality(names.get(number));
            nodes[number] = node;
        }
        return node;
    }

    /** Unpacking may compile source text, which only a client that may send code somewhere gets done. */
    @Override
    public Script code(List<Object> packed) {
        client.requireAnyEval();
        return net.library().unpack(packed);
    }
}

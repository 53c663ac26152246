package org.klaim.net.internal.state;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.SequenceInputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.wire.MalformedFrameException;
import org.klaim.internal.wire.WireDecoder;
import org.klaim.internal.wire.WireEncoder;

/**
 * A whole {@link ClusterState} as the chunks of a snapshot.
 *
 * <p>The chunks are one stream of counted blocks, cut to size. The first block describes the state, and the others are the
 * journal segments and unfinished commands that it lists, which are copied as they are.
 */
public final class ClusterStateCodec {
    private static final int CHUNK_BYTES = 256 << 10;

    private ClusterStateCodec() {}

    public static List<byte[]> encode(ClusterState state) {
        List<byte[]> blocks = new ArrayList<>();
        Map<Long, NetSchema> schemas = new LinkedHashMap<>(Map.of(state.schema.id(), state.schema));
        state.nodes.stream()
                .flatMap(node -> Stream.concat(node.journal.stream(), node.checkpoint.stream()))
                .forEach(segment -> schemas.putIfAbsent(segment.schema().id(), segment.schema()));
        List<Long> positions = List.copyOf(schemas.keySet());
        WireEncoder out = new WireEncoder();
        Consumer<JournalSegment> segments = segment -> {
            out.number(positions.indexOf(segment.schema().id()));
            blocks.add(segment.records());
        };
        out.list(schemas.values(), schema -> schema.write(out));
        out.number(state.begunAtMillis);
        out.number(state.faultsDone);
        out.number(state.disks);
        out.flag(state.hadThreeHosts);
        out.flag(state.isUnused);
        out.list(state.hosts.values(), host -> {
            ProposalFilter.Progress progress = requireNonNull(state.filter.hosts.get(host.host()));
            host.write(out);
            out.number(progress.sequence);
            out.number(progress.pieces.size());
            blocks.addAll(progress.pieces);
        });
        out.list(state.nodes, node -> {
            out.number(node.owner);
            out.number(node.epoch);
            out.list(node.journal, segments);
            out.list(node.checkpoint, segments);
            out.number(node.checkpointCovers);
        });
        if (state.fabric != null) {
            state.wire.state(out, state.fabric.state());
        }
        blocks.addFirst(out.toArray());
        return chunks(blocks);
    }

    /** The state as a host sees it that runs this net. */
    public static ClusterState decode(NetSpec net, NetSchema ownSchema, List<byte[]> chunks) {
        ClusterState state = new ClusterState(net, ownSchema);
        Supplier<byte[]> blocks = blocks(chunks);
        WireDecoder in = new WireDecoder(blocks.get());
        List<NetSchema> schemas = in.list(() -> NetSchema.read(in));
        Supplier<JournalSegment> segments = () -> new JournalSegment(in.choice(schemas), blocks.get());
        state.schema = schemas.getFirst();
        state.begunAtMillis = in.number();
        state.faultsDone = in.small();
        state.disks = in.small();
        state.hadThreeHosts = in.flag();
        state.isUnused = in.flag();
        for (int hosts = in.small(); hosts > 0; hosts--) {
            HostRecord host = HostRecord.read(in);
            ProposalFilter.Progress progress = new ProposalFilter.Progress();
            progress.sequence = in.natural();
            Stream.generate(blocks).limit(in.small()).forEach(progress.pieces::add);
            state.hosts.put(host.host(), host);
            state.filter.hosts.put(host.host(), progress);
        }
        state.nodes = in.list(() -> {
            NodeRecord node = new NodeRecord();
            node.owner = in.number();
            node.epoch = in.small();
            node.journal.addAll(in.list(segments));
            node.checkpoint.addAll(in.list(segments));
            node.checkpointCovers = in.small();
            return node;
        });
        if (state.schema.id() == ownSchema.id() && in.hasMore()) {
            requireNonNull(state.fabric).restore(state.wire.state(in));
        } else {
            state.fabric = null;
        }
        return state;
    }

    private static List<byte[]> chunks(List<byte[]> blocks) {
        long left = blocks.stream()
                .mapToLong(block -> (long) Integer.BYTES + block.length)
                .sum();
        List<byte[]> chunks = new ArrayList<>();
        ByteBuffer chunk = ByteBuffer.allocate(0);
        for (byte[] block : blocks) {
            for (byte[] bytes : List.of(
                    ByteBuffer.allocate(Integer.BYTES).putInt(block.length).array(), block)) {
                for (int done = 0; done < bytes.length; ) {
                    if (!chunk.hasRemaining()) {
                        chunk = ByteBuffer.allocate((int) Math.min(left, CHUNK_BYTES));
                        chunks.add(chunk.array());
                        left -= chunk.capacity();
                    }
                    int length = Math.min(bytes.length - done, chunk.remaining());
                    chunk.put(bytes, done, length);
                    done += length;
                }
            }
        }
        return chunks;
    }

    private static Supplier<byte[]> blocks(List<byte[]> chunks) {
        DataInputStream in = new DataInputStream(new SequenceInputStream(Collections.enumeration(
                chunks.stream().map(ByteArrayInputStream::new).toList())));
        return () -> {
            try {
                byte[] block = new byte[in.readInt()];
                in.readFully(block);
                return block;
            } catch (IOException e) {
                throw new MalformedFrameException("the snapshot ends too early");
            }
        };
    }
}

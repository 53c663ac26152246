package org.klaim.calculi.internal.ambients;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.ambients.AmbientMessage.Grant;
import org.klaim.calculi.internal.ambients.AmbientMessage.Move;
import org.klaim.calculi.internal.ambients.AmbientMessage.Verb;
import org.klaim.calculi.internal.ambients.AmbientPrefix.Exercise;
import org.klaim.calculi.internal.ambients.AmbientPrefix.Input;
import org.klaim.calculi.internal.ambients.AmbientPrefix.Output;
import org.klaim.calculi.internal.ambients.AmbientTerm.Ambient;
import org.klaim.calculi.internal.syntax.TermReader;
import org.klaim.calculi.internal.syntax.TextSpan;
import org.klaim.calculi.internal.term.Name;

/** Reads the terms of M3 with dynamic rights. */
final class RightsParser extends AmbientParser {
    private final RightsTypeParser types;

    RightsParser(TermReader in, RightsTypeParser types) {
        super(in);
        this.types = types;
    }

    @Override
    String afterAmbientName() {
        return ":";
    }

    /** Both {@code (x: g(G) ~> h(H))} and {@code (n:g(G)[...])} start alike. */
    @Override
    boolean atInput() {
        return lookAhead(() -> {
            if (!in.accept("(") || !in.atWordBefore(":")) {
                return in.at(")");
            }
            in.word("a variable");
            in.expect(":");
            if (!in.atWordBefore("(")) {
                return true;
            }
            types.processType();
            return !in.at("[");
        });
    }

    @Override
    Ambient ambient(AmbientMessage name) {
        if (!in.accept(":")) {
            throw in.expected("':' and the ambient's type, as in n:g(G)[{}, {} || P]");
        }
        Permits permits = Permits.none(types.processType());
        in.expect("[");
        if (in.accept("]")) {
            return new Ambient(name, permits, List.of());
        }
        for (var permit : in.list("{", "}", () -> Map.entry(types.group(), count()))) {
            permits = permits.grantCrossing(permit.getKey(), permit.getValue());
        }
        in.expect(",");
        for (var permit : in.list("{", "}", () -> Map.entry(entry(), count()))) {
            permits = permits.grantEntering(permit.getKey(), permit.getValue());
        }
        in.expect("||");
        return new Ambient(name, permits, content());
    }

    @Override
    AmbientPrefix prefix() {
        if (in.at("<")) {
            return new Output(in.list("<", ">", this::message));
        }
        if (!in.at("(")) {
            return new Exercise(capability());
        }
        Map<String, MessageType> declared = new LinkedHashMap<>();
        List<Name> variables = in.list("(", ")", () -> variable(declared));
        variables.forEach(in::bind);
        return new Input(variables, List.copyOf(declared.values()));
    }

    @Override
    AmbientMessage capability() {
        refuse("with dynamic rights there are in, out, up, down, addc and adde", Verb.OPEN, Verb.TO);
        if (atKeyword("addc") && in.accept("addc")) {
            return grant(nameOrBracketed(), null);
        }
        if (atKeyword("adde") && in.accept("adde")) {
            in.expect("<");
            return grant(nameOrBracketed(), restOfEntry());
        }
        Verb verb = verb(Verb.IN, Verb.OUT, Verb.UP, Verb.DOWN);
        if (verb == null) {
            return word();
        }
        AmbientMessage target = nameOrBracketed();
        Name group = groupOfTarget();
        if (verb == Verb.IN || verb == Verb.OUT) {
            return new Move(verb, target, group, null);
        }
        in.expect("with");
        return new Move(verb, target, group, types.rights());
    }

    private Name variable(Map<String, MessageType> declared) {
        TextSpan start = in.mark();
        if (!in.atSmallWord()) {
            throw in.expected("a variable, which starts with a small letter");
        }
        String word = in.word("a variable");
        in.expect(":");
        if (declared.put(word, types.messageType()) != null) {
            throw start.error("the variable '" + word + "' is repeated; rename one");
        }
        return Name.fresh(word);
    }

    private Grant grant(AmbientMessage grantee, @Nullable Rights rights) {
        PermitCount count = count();
        in.expect("in");
        return new Grant(grantee, rights, count, nameOrBracketed(), groupOfTarget());
    }

    private Name groupOfTarget() {
        if (!in.accept(":")) {
            throw in.expected("':' and the group of the target, as in n:g");
        }
        return types.group();
    }

    private ProcessType entry() {
        in.expect("<");
        return new ProcessType(types.group(), restOfEntry());
    }

    private Rights restOfEntry() {
        in.expect(",");
        Rights rights = types.rights();
        in.expect(">");
        return rights;
    }

    private PermitCount count() {
        if (!in.accept("^")) {
            return PermitCount.ONE;
        }
        if (in.accept("*")) {
            return PermitCount.UNLIMITED;
        }
        if (!in.atDigit()) {
            throw in.expected("a count of permits: a number from 0, or *");
        }
        return new PermitCount(in.integer());
    }
}

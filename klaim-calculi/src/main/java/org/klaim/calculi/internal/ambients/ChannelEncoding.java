package org.klaim.calculi.internal.ambients;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.ambients.AmbientPrefix.Input;
import org.klaim.calculi.internal.ambients.AmbientPrefix.Output;
import org.klaim.calculi.internal.ambients.AmbientTerm.New;
import org.klaim.calculi.internal.ambients.AmbientTerm.Parallel;
import org.klaim.calculi.internal.syntax.TermReader;
import org.klaim.calculi.internal.term.Name;

/** Reads a process of a pi-calculus, and translates it to M3 on the way. A subclass gives the images of its forms. */
abstract class ChannelEncoding {
    final TermReader in;

    /** The names that the process binds itself. */
    final Set<Name> bound = new HashSet<>();

    ChannelEncoding(TermReader in) {
        this.in = in;
    }

    /** The image of an input or an output on a channel, before the image of what follows. */
    abstract AmbientTerm exchange(Name channel, AmbientPrefix action, AmbientTerm next);

    /** The ambient that stands for a new channel. */
    abstract AmbientTerm privateChannel(Name channel);

    /** Reads a form that only this calculus has; null if none comes next. */
    abstract @Nullable AmbientTerm ownForm();

    /** Reads a channel that is used. */
    Name channel() {
        return name();
    }

    Name name() {
        return in.name();
    }

    final AmbientTerm process() {
        return Parallel.of(in.separated("|", this::unit));
    }

    final AmbientTerm next() {
        return in.accept(".") ? unit() : AmbientTerm.NIL;
    }

    /** Reads {@code c<a>. P} or {@code c(x). P}. */
    final AmbientTerm inputOrOutput() {
        if (!in.atSmallWord()) {
            throw in.expected("a process of the encoded calculus, which cannot call a def");
        }
        Name channel = channel();
        if (in.accept("<")) {
            Output output = Output.of(name());
            in.expect(">");
            return exchange(channel, output, next());
        }
        if (!in.accept("(")) {
            throw in.expected("'<' or '(' after the channel " + channel);
        }
        Input input = Input.of(binder());
        in.expect(")");
        return exchange(channel, input, next());
    }

    /** Reads a keyword, unless the word is a channel. */
    final boolean acceptKeyword(String keyword) {
        return !in.atWordBefore("<") && !in.atWordBefore("(") && in.accept(keyword);
    }

    private AmbientTerm unit() {
        return in.nested(() -> {
            if (in.accept("0")) {
                return AmbientTerm.NIL;
            }
            if (in.accept("(")) {
                AmbientTerm process = process();
                in.expect(")");
                return process;
            }
            if (acceptKeyword("new")) {
                return restriction();
            }
            AmbientTerm own = ownForm();
            return own == null ? inputOrOutput() : own;
        });
    }

    private AmbientTerm restriction() {
        List<Name> channels = in.separated(",", this::binder);
        in.expect(".");
        AmbientTerm image = unit();
        for (Name channel : channels.reversed()) {
            image = new New(channel, null, Parallel.of(privateChannel(channel), image));
        }
        return image;
    }

    private Name binder() {
        Name name = in.bindName();
        bound.add(name);
        return name;
    }
}

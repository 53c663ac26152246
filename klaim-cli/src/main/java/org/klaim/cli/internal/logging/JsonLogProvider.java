package org.klaim.cli.internal.logging;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.json.JsonStreams;
import org.slf4j.ILoggerFactory;
import org.slf4j.Logger;
import org.slf4j.Marker;
import org.slf4j.event.Level;
import org.slf4j.helpers.MessageFormatter;
import org.slf4j.simple.SimpleLogger;
import org.slf4j.simple.SimpleLoggerFactory;
import org.slf4j.simple.SimpleServiceProvider;

/** An SLF4J binding that writes each event as a line of JSON. Levels are those of the simple binding, which it extends. */
public final class JsonLogProvider extends SimpleServiceProvider {
    private final ILoggerFactory loggers = new SimpleLoggerFactory() {
        @Override
        protected Logger createLogger(String name) {
            return new JsonLogger(name);
        }
    };

    @Override
    public ILoggerFactory getLoggerFactory() {
        return loggers;
    }

    private static final class JsonLogger extends SimpleLogger {
        JsonLogger(String name) {
            super(name);
        }

        @Override
        protected void handleNormalizedLoggingCall(
                Level level,
                @Nullable Marker marker,
                String pattern,
                Object @Nullable [] arguments,
                @Nullable Throwable error) {
            System.err.println(JsonStreams.text(json -> {
                json.writeStartObject();
                json.writeStringField(
                        "time", Instant.now().truncatedTo(ChronoUnit.MILLIS).toString());
                json.writeStringField("level", level.name().toLowerCase(Locale.ROOT));
                json.writeStringField("logger", getName());
                json.writeStringField("message", MessageFormatter.basicArrayFormat(pattern, arguments));
                if (error != null) {
                    StringWriter trace = new StringWriter();
                    error.printStackTrace(new PrintWriter(trace));
                    json.writeStringField("error", trace.toString());
                }
                json.writeEndObject();
            }));
        }
    }
}

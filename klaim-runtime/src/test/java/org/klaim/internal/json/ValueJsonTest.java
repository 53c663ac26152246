package org.klaim.internal.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.klaim.internal.model.AgentCall;
import org.klaim.internal.model.Limits;
import org.klaim.internal.value.Bytes;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TemplateValue;
import org.klaim.internal.value.TupleValue;
import org.klaim.internal.value.Wildcard;

class ValueJsonTest {
    private static final Loc NODE = Loc.declared(0, "p[0]", false);
    private static final JsonValueReader READER =
            new JsonValueReader(name -> NODE, text -> new AgentCall(text.replace("()", ""), List.of()), Limits.DEFAULT);

    @Test
    void writesEveryTypeAndReadsItBack() throws IOException {
        TupleValue tuple = TupleValue.of(
                "job",
                7L,
                1.0,
                true,
                NODE,
                List.of(1L, 2L),
                Bytes.copyOf(new byte[] {1, 2}),
                new AgentCall("P", List.of()));
        String text = JsonStreams.text(json -> JsonValueWriter.tuple(json, tuple));
        assertThat(text).isEqualTo("""
                ["job",7,1.0,true,{"loc":"p[0]"},[1,2],{"bytes":"AQI="},{"proc":"P()"}]""");
        assertThat(READER.tuple(JsonStreams.parser(text))).isEqualTo(tuple);
    }

    @Test
    void templatesHaveFormals() throws IOException {
        TemplateValue template = TemplateValue.of(1L, Wildcard.STR, Wildcard.ANY);
        String text = JsonStreams.text(json -> JsonValueWriter.template(json, template));
        assertThat(text).isEqualTo("[1,{\"any\":\"str\"},{\"any\":\"value\"}]");
        assertThat(READER.template(JsonStreams.parser(text))).isEqualTo(template);
    }

    @Test
    void acceptsNumbersFromClientsWithOneNumberType() throws IOException {
        assertThat(READER.tuple(
                        JsonStreams.parser("[{\"float\": 1}, {\"int\": \"9007199254740993\"}, {\"int\": 2.0}, -0.0]")))
                .isEqualTo(TupleValue.of(1.0, 9007199254740993L, 2L, 0.0));
    }

    @Test
    void nothingWrittenCanSteerATerminal() {
        String text = JsonStreams.text(json -> json.writeString("é\u001b\u007f\u009b" + (char) 0x202e));
        assertThat(text).isEqualToIgnoringCase("\"é\\u001b\\u007f\\u009b\\u202e\"");
    }

    @Property(tries = 300, seed = "1")
    void everyValueComesBackAsItWent(@ForAll("values") Object value) throws IOException {
        byte[] bytes =
                JsonStreams.text(json -> JsonValueWriter.value(json, value)).getBytes(UTF_8);
        assertThat(READER.value(JsonStreams.parser(bytes))).isEqualTo(value);
    }

    @Provide
    Arbitrary<Object> values() {
        Arbitrary<Object> scalars = Arbitraries.oneOf(
                Arbitraries.longs(),
                Arbitraries.longs()
                        .map(Double::longBitsToDouble)
                        .filter(Double::isFinite)
                        .map(d -> d + 0.0),
                Arbitraries.integers()
                        .between(0, 0xFFFF)
                        .map(Character::toString)
                        .list()
                        .ofMaxSize(9)
                        .map(parts -> String.join("", parts)),
                Arbitraries.bytes().array(byte[].class).ofMaxSize(9).map(Bytes::copyOf));
        return Arbitraries.oneOf(scalars, scalars.list().ofMaxSize(4));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {"tuple": []}                | a tuple is an array of fields
            [1, null]                    | at /1: null is not a value
            [9223372036854775808]        | fits 64 bits
            [{"int": "1e999999999"}]     | fits 64 bits
            [{"int": 1.5}]               | whole number
            [1e999]                      | too large for a float
            [{"float": "NaN"}]           | expected a number
            [{"bytes": "!"}]             | Base64
            [{"loc": 1}]                 | at /0/loc: expected a string
            [{"name": 1}]                | only with one of the keys
            [{}]                         | only with one of the keys
            [{"int": 1, "float": 1}]     | can have no other
            [{"any": "int"}]             | only be a whole field of a template
            """)
    void refusesWhatIsNoTuple(String text, String message) {
        assertThatThrownBy(() -> READER.tuple(JsonStreams.parser(text)))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(message);
    }

    @Test
    void boundsNesting() throws IOException {
        assertThat(READER.tuple(JsonStreams.parser("[".repeat(65) + "]".repeat(65)))
                        .size())
                .isOne();
        assertThatThrownBy(() -> READER.tuple(JsonStreams.parser("[".repeat(50_000))))
                .hasMessageContaining("the limit nesting is 64");
    }
}

package org.klaim.internal.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CodePageTest {
    private final List<String> warnings = new ArrayList<>();

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Brühlstätt,Pré-Sévère,Åsøby",
                "São João,Conceição,A Coruña",
                "Hämeenlinna,Jyväskylä,Ähtäri",
                "Ísafjörður,Þórshöfn,Tórshavn",
                "“L’Haÿ-les-Roses” – 5 €,Forlì,20 °C",
                "Å,Øksnes,£5,10 m²",
                "MÜNCHEN,Gießen,Évry"
            })
    void westernTextIsReadWithoutAWord(String names) throws IOException {
        assertThat(read(names, "windows-1252", null)).isEqualTo(names);
        assertThat(warnings).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "windows-1251|Верхолесск,Новая Заря,Белый Яр",
                "KOI8-R|Москва,Новосибирск,Екатеринбург",
                "windows-31j|ひばり野,さくら台,みどり町",
                "x-windows-949|서울,부산,대구,인천,광주",
                "x-windows-949|솔바람골,달빛나루,푸른들녘",
                "GBK|北京,上海,广州,天津,南京",
                "windows-1250|Łódź,Gdańsk,Wrocław",
                "windows-1250|České Budějovice,Plzeň",
                "windows-1254|İstanbul,Eskişehir,Muğla"
            })
    void anotherCodePageIsGuessedWithAWarning(String charset, String names) throws IOException {
        assertThat(read(names, charset, null)).isEqualTo(names);
        assertThat(warnings).singleElement().asString().contains("map.csv", "--encoding");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "GBK|青石湾,白杨岭,松风渡",
                "GBK|西安,兰州",
                "x-windows-949|울,샘",
                "GBK|乙,丙",
                "x-windows-950|台北,高雄",
                "windows-1251|Уфа,Яр",
                "windows-1253|Αθήνα,Πάτρα",
                "windows-1255|חיפה,אילת",
                "windows-1256|دبي,الرياض",
                "x-windows-874|เชียงใหม่,ภูเก็ต",
                "IBM850|Zürich,Genève",
                "x-MacRoman|Zürich,Genève"
            })
    void tooLittleTextToTellIsNeverGarbledSilently(String charset, String names) throws IOException {
        read(names, charset, null);
        assertThat(warnings).hasSize(1);
        assertThat(read(names, charset, Charset.forName(charset))).isEqualTo(names);
        assertThat(warnings).hasSize(1);
    }

    @Test
    void aNamedEncodingLeavesUnicodeAlone() throws IOException {
        assertThat(read("Zürich", "UTF-8", Charset.forName("GBK"))).isEqualTo("Zürich");
        assertThat(read("Zürich", "UTF-16", Charset.forName("GBK"))).isEqualTo("Zürich");
    }

    @Test
    void saysWhereANamedEncodingDoesNotFit() {
        assertThatThrownBy(() -> read("a\nZü", "windows-1252", StandardCharsets.US_ASCII))
                .hasMessageContaining("map.csv:2:2: these bytes are not in the encoding US-ASCII");
    }

    private String read(String text, String saved, Charset named) throws IOException {
        Path file = Files.write(folder.resolve("map.csv"), text.getBytes(Charset.forName(saved)));
        return TextFile.read(file, Integer.MAX_VALUE, new DecodingOptions(named, warnings::add));
    }
}

package org.klaim.internal.text;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.mozilla.universalchardet.UniversalDetector;

/**
 * Decodes text that is not Unicode and does not name its code page.
 *
 * <p>Any bytes are valid Windows-1252, so the test is whether they spell words that a language of that code page could
 * have. If they do, nothing is said. If not, the best guess is used, with a warning: a few names are too little to be
 * sure of.
 */
final class CodePageDetector {
    private static final Charset WESTERN = Charset.forName("windows-1252");
    private static final Charset KOREAN = Charset.forName("x-windows-949");
    private static final int SAMPLED_WORDS = 2000;

    /** The statistical detector says nothing of less text than this, so a shorter sample is repeated. */
    private static final int LEAST_SAMPLE_BYTES = 8192;

    /** Names have rarer syllables than the detector knows from prose. */
    private static final Pattern HANGUL = Pattern.compile("(?:\\p{ASCII}++|\\p{IsHangul}{2,}+)++");

    private static final Pattern WORD = Pattern.compile("[A-Za-z\\P{ASCII}&&[^\\h]]++");
    private static final Pattern AFFIXES =
            Pattern.compile("^[\\p{P}\\p{Sc}°±§©®×÷µ]++|[\\p{P}\\p{Sc}°ºª©®™×÷²³½¼¾]++$");
    private static final Pattern JOINERS = Pattern.compile("[’‘´·–—…°×\u00AD]");
    private static final Pattern LETTER_RUN =
            Pattern.compile("\\P{ASCII}{4}|^\\P{ASCII}{3}$|\\p{Ll}[\\p{Lu}&&\\P{ASCII}]\\p{Ll}");

    /** For each code page of the Latin script, the further letters of the languages that it serves. */
    private static final List<Map.Entry<String, List<String>>> ALPHABETS = List.of(
            Map.entry(
                    "windows-1252",
                    List.of(
                            "äöüßé",
                            "àâæçéèêëîïôœùûüÿ",
                            "áéíóúüñ",
                            "áâãàçéêíóôõúü",
                            "àèéìòù",
                            "àçèéíïòóúü",
                            "æøåéüö",
                            "åäöéšž",
                            "õäöüšž",
                            "áðéíóúýþæöø")),
            Map.entry(
                    "windows-1250",
                    List.of(
                            "ąćęłńóśźż",
                            "áčďéěíňóřšťúůýž",
                            "áäčďéíĺľňóôŕšťúýž",
                            "áéíóöőúüű",
                            "čćđšž",
                            "ăâîşţ",
                            "äöüß")),
            Map.entry("windows-1254", List.of("âçğıîöşûüi\u0307")),
            Map.entry("windows-1257", List.of("ąčęėįšųūž", "āčēģīķļņšūž", "õäöüšž")));

    /** Western letters in places where only another code page puts their bytes, as in Czech, Polish or Turkish. */
    private static final Pattern MISPLACED = Pattern.compile(
            "ì.|ù.|^[èð]..|ñ([^aeiouáéíóú]|$)|æ$|.[^aeiouy]þ|[^aeiou]ý[^aeiou]*ý|^ýs|^ýz|[aeiu]þ[^aeiouó]|øí|íø");

    /** Windows writes supersets of the standards that the detector names. */
    private static final Map<String, String> SUPERSETS = Map.of(
            "SHIFT_JIS",
            "windows-31j",
            "EUC-KR",
            "x-windows-949",
            "BIG5",
            "x-windows-950",
            "MACCYRILLIC",
            "windows-1251",
            "ISO-8859-7",
            "windows-1253",
            "ISO-8859-8",
            "windows-1255");

    private CodePageDetector() {}

    static String decode(byte[] bytes, SourcePosition file, Consumer<String> warnings) {
        String mixed = utf8WithStrayBytes(bytes);
        if (mixed != null) {
            return mixed;
        }
        String western = new String(bytes, WESTERN);
        if (spells(western, ALPHABETS.getFirst().getValue(), true) && !hasOnlyBytePairs(western)) {
            return western;
        }
        Charset guess = guess(bytes);
        String text = new String(bytes, guess);
        warnings.accept(TextEscapes.printable(file
                + ": this is not UTF-8, and its encoding cannot be told for sure; it is read as "
                + guess + ", which gives '" + words(text).stream().findFirst().orElse("")
                + "'. Name the encoding with --encoding, or save the file as UTF-8"));
        return text;
    }

    /** The text as UTF-8 with a few Windows-1252 bytes pasted in; null if that explains too little of it. */
    private static @Nullable String utf8WithStrayBytes(byte[] bytes) {
        String western = new String(bytes, WESTERN);
        CharsetDecoder decoder = StandardCharsets.UTF_8.newDecoder();
        ByteBuffer in = ByteBuffer.wrap(bytes);
        CharBuffer out = CharBuffer.allocate(bytes.length);
        long strays = 0;
        int lastStray = -2;
        while (decoder.decode(in, out, true).isError()) {
            if (in.position() == lastStray + 1) {
                strays++; // Strays side by side are the mark of a code page with two bytes to a character.
            }
            lastStray = in.position();
            out.put(western.charAt(lastStray));
            in.get();
            strays++;
        }
        String mixed = out.flip().toString();
        return mixed.chars().filter(c -> c >= 0x80).count() >= 2 * strays && keepsToOneScript(mixed, strays)
                ? mixed
                : null;
    }

    /** Short texts in Asian code pages are often almost valid UTF-8, but then they mix scripts within a word. */
    private static boolean keepsToOneScript(String mixed, long strays) {
        return mixed.chars().filter(c -> c >= 0x80).count() > 20 * strays
                || words(mixed).stream()
                        .allMatch(word -> word.codePoints()
                                                .filter(Character::isLetter)
                                                .mapToObj(Character.UnicodeScript::of)
                                                .distinct()
                                                .count()
                                        < 2
                                && word.codePoints().allMatch(Character::isDefined));
    }

    /** Names of one Asian character each look like two letters or signs. */
    private static boolean hasOnlyBytePairs(String text) {
        List<String> words = words(text);
        return !words.isEmpty() && words.stream().allMatch(word -> word.matches("\\P{ASCII}{2}"));
    }

    private static Charset guess(byte[] bytes) {
        List<Charset> fitting = new ArrayList<>();
        for (Map.Entry<String, List<String>> latin : ALPHABETS.subList(1, ALPHABETS.size())) {
            Charset charset = Charset.forName(latin.getKey());
            String text = new String(bytes, charset);
            // One language for all the words is better evidence than some language for each.
            if (latin.getValue().stream().anyMatch(letters -> spells(text, List.of(letters), false))) {
                return charset;
            } else if (spells(text, latin.getValue(), false)) {
                fitting.add(charset);
            }
        }
        return fitting.isEmpty() ? guessByStatistics(bytes) : fitting.getFirst();
    }

    private static Charset guessByStatistics(byte[] bytes) {
        String raw = new String(bytes, StandardCharsets.ISO_8859_1);
        String sample = String.join(
                        "\n",
                        raw.lines()
                                .filter(line -> line.chars().anyMatch(c -> c >= 0x80))
                                .limit(SAMPLED_WORDS)
                                .toList())
                + "\n";
        UniversalDetector detector = new UniversalDetector();
        detector.handleData(
                sample.repeat(1 + LEAST_SAMPLE_BYTES / sample.length()).getBytes(StandardCharsets.ISO_8859_1));
        detector.dataEnd();
        String name = detector.getDetectedCharset();
        String known = name == null ? null : SUPERSETS.getOrDefault(name, name);
        Charset detected = known != null && Charset.isSupported(known) ? Charset.forName(known) : WESTERN;
        boolean korean = detected.equals(WESTERN)
                && HANGUL.matcher(new String(bytes, KOREAN)).matches();
        return korean ? KOREAN : detected;
    }

    /** Whether each word takes its letters from one of the alphabets. */
    private static boolean spells(String text, List<String> alphabets, boolean western) {
        for (String word : words(text)) {
            for (String joined : JOINERS.split(word, -1)) {
                String bare = western ? AFFIXES.matcher(joined).replaceAll("") : joined.replaceAll("\\p{P}", "");
                String lower = bare.toLowerCase(Locale.ROOT);
                // In Polish, the pound sign's byte is a capital letter.
                if ((western && (MISPLACED.matcher(lower).find() || joined.matches("£\\p{L}.*|.*\\p{L}{3}³")))
                        || LETTER_RUN.matcher(bare).find()
                        || alphabets.stream()
                                .noneMatch(
                                        letters -> lower.chars().allMatch(c -> c < 0x80 || letters.indexOf(c) >= 0))) {
                    return false;
                }
            }
        }
        return true;
    }

    /** The first words that are not all ASCII. */
    private static List<String> words(String text) {
        return WORD.matcher(text)
                .results()
                .map(MatchResult::group)
                .filter(word -> word.chars().anyMatch(c -> c >= 0x80))
                .limit(SAMPLED_WORDS)
                .toList();
    }
}

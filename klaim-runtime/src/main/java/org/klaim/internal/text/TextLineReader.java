package org.klaim.internal.text;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** Reads a user's file of any size line by line, in the encodings that {@link TextFile} knows. Not thread-safe. */
public final class TextLineReader {
    private static final int SNIFFED_BYTES = 4_096;
    private static final char BYTE_ORDER_MARK = 0xFEFF;
    private static final char DOS_END_OF_FILE = 0x1A;

    private final String file;
    private final int longest;
    private final DecodingOptions decoding;

    /** Whether it is UTF-16 or UTF-32. Otherwise each character that the reader gives is a byte, yet to be decoded. */
    private final boolean wide;

    private final Reader reader;
    private final char[] buffer = new char[64 << 10];
    private int position;
    private int limit;
    private long number;
    private boolean afterCarriageReturn;
    private boolean warned;

    /** @param longest the most characters in a line */
    public TextLineReader(String file, InputStream bytes, int longest, DecodingOptions decoding) throws IOException {
        this.file = file;
        this.longest = longest;
        this.decoding = decoding;
        InputStream in = new BufferedInputStream(bytes);
        in.mark(SNIFFED_BYTES);
        byte[] head = in.readNBytes(SNIFFED_BYTES);
        in.reset();
        Charset marked = TextFile.marked(head);
        Charset charset = marked != null ? marked : TextFile.wide(head);
        wide = charset != null && !charset.equals(StandardCharsets.UTF_8);
        reader = new InputStreamReader(in, charset != null && wide ? charset : StandardCharsets.ISO_8859_1);
    }

    /** How many lines have been read. */
    public long number() {
        return number;
    }

    /** The next line, without its end and without a byte-order mark; null after the last. */
    public @Nullable String next() throws IOException {
        StringBuilder line = null;
        while (position < limit || fill()) {
            if (afterCarriageReturn && skipRestOfLineEnd()) {
                continue;
            }
            int start = position;
            while (position < limit && buffer[position] != '\n' && buffer[position] != '\r') {
                position++;
            }
            line = (line == null ? new StringBuilder(position - start) : line).append(buffer, start, position - start);
            if (line.length() > longest) {
                number++;
                throw error("the line is longer than " + longest + " characters");
            } else if (position < limit) {
                afterCarriageReturn = buffer[position++] == '\r';
                break;
            }
        }
        if (line == null) {
            return null;
        }
        number++;
        return trimmed(wide ? line.toString() : decoded(line.toString()));
    }

    private boolean fill() throws IOException {
        position = 0;
        limit = Math.max(0, reader.read(buffer));
        return limit > 0;
    }

    private boolean skipRestOfLineEnd() {
        afterCarriageReturn = false;
        boolean isLineFeed = buffer[position] == '\n';
        position += isLineFeed ? 1 : 0;
        return isLineFeed;
    }

    private String decoded(String raw) {
        int plain = 0;
        while (plain < raw.length() && raw.charAt(plain) < 0x80 && raw.charAt(plain) != 0) {
            plain++;
        }
        if (plain == raw.length()) {
            return raw;
        }
        byte[] bytes = raw.getBytes(StandardCharsets.ISO_8859_1);
        String text = strictly(bytes, StandardCharsets.UTF_8);
        Charset named = decoding.encoding();
        if (raw.indexOf(0) >= 0 || (text == null && raw.chars().anyMatch(TextFile::isBinary))) {
            throw error("this is not text; the file is damaged, or must be unpacked");
        } else if (text != null) {
            return text;
        } else if (named == null) {
            return CodePageDetector.decode(bytes, SourcePosition.of(file + ":" + number), this::warnOnce);
        }
        text = strictly(bytes, named);
        if (text == null) {
            throw error("these bytes are not in the encoding " + named + "; name another");
        }
        return text;
    }

    private static @Nullable String strictly(byte[] bytes, Charset charset) {
        try {
            return charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
        } catch (CharacterCodingException e) {
            return null;
        }
    }

    private static String trimmed(String line) {
        int start = 0;
        while (start < line.length() && line.charAt(start) == BYTE_ORDER_MARK) {
            start++;
        }
        boolean endsFile = start < line.length() && line.charAt(line.length() - 1) == DOS_END_OF_FILE;
        return line.substring(start, line.length() - (endsFile ? 1 : 0));
    }

    private void warnOnce(String warning) {
        if (!warned) {
            warned = true;
            decoding.warnings().accept(warning);
        }
    }

    private InputException error(String problem) {
        return new InputException(new SourcePosition(file, (int) Math.min(number, Integer.MAX_VALUE), 0, ""), problem);
    }
}

package org.klaim.internal.text;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads a user's file as text, whatever its encoding and line ends.
 *
 * <p>What the file says of itself comes first: a byte-order mark, the zero bytes of UTF-16 and UTF-32, then an XML
 * declaration. A file that says nothing is UTF-8 if it can be. Otherwise it is in the encoding that the user has
 * named, or in the one that {@link CodePageDetector} finds.
 */
public final class TextFile {
    private static final int SNIFFED_BYTES = 4096;
    private static final char BYTE_ORDER_MARK = 0xFEFF;
    private static final char DOS_END_OF_FILE = 0x1A;
    private static final Pattern XML_ENCODING = Pattern.compile("\\s*<\\?xml[^>]*encoding\\s*=\\s*[\"']([\\w.:-]+)");

    private TextFile() {}

    /** As {@link #read(Path, int, DecodingOptions)}, for a file whose encoding nobody has named. */
    public static String read(Path file, int maxBytes) {
        return read(file, maxBytes, DecodingOptions.DEFAULT);
    }

    /**
     * The text of a file, without a byte-order mark and with {@code \n} as its only line end.
     *
     * @throws InputException if it is missing, unreadable, a directory, not text, or larger than {@code maxBytes}
     */
    public static String read(Path file, int maxBytes, DecodingOptions decoding) {
        SourcePosition place = SourcePosition.of(file.toString());
        String text = decode(bytes(file, maxBytes, place), place, decoding);
        int start = 0;
        int end = text.length();
        while (start < end && text.charAt(start) == BYTE_ORDER_MARK) {
            start++;
        }
        if (start < end && text.charAt(end - 1) == DOS_END_OF_FILE) {
            end--;
        }
        return withPlainLineEnds(text.substring(start, end));
    }

    private static String withPlainLineEnds(String text) {
        return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', '\n');
    }

    private static byte[] bytes(Path file, int maxBytes, SourcePosition place) {
        if (Files.isDirectory(file)) {
            throw new InputException(place, "this is a directory; name a file in it");
        }
        // Pipes and devices have no size to ask for, so the limit is applied while reading.
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(maxBytes);
            if (in.read() >= 0) {
                throw new InputException(place, "the file is too large (the limit source-bytes is " + maxBytes + ")");
            }
            return bytes;
        } catch (NoSuchFileException e) {
            throw new InputException(place, "no such file");
        } catch (AccessDeniedException e) {
            throw new InputException(place, "cannot read the file: permission denied");
        } catch (IOException e) {
            String reason = e instanceof FileSystemException known ? known.getReason() : e.getMessage();
            throw new InputException(place, "cannot read the file: " + reason);
        }
    }

    private static String decode(byte[] bytes, SourcePosition place, DecodingOptions decoding) {
        Charset marked = marked(bytes);
        Charset stated = marked != null ? marked : declared(bytes, place);
        Charset wide = marked == null ? wide(bytes) : null;
        Decoded decoded = Decoded.of(bytes, wide != null ? wide : stated != null ? stated : StandardCharsets.UTF_8);
        boolean guessed = !decoded.whole || wide != null;
        if (!decoded.whole && stated != null) {
            throw decoded.error(
                    place, "the file is marked as " + stated + ", but these bytes are not; save it again as UTF-8");
        }
        Charset named = decoding.encoding();
        if (!decoded.whole && named != null) {
            decoded = Decoded.of(bytes, named);
            if (!decoded.whole) {
                throw decoded.error(place, "these bytes are not in the encoding " + named + "; name another");
            }
        }
        String text = decoded.whole ? decoded.text : new String(bytes, StandardCharsets.ISO_8859_1);
        if (wide == null && text.indexOf(0) > 0 && isPaddedText(bytes)) {
            throw new Decoded(text.substring(0, text.indexOf(0)), false)
                    .error(place, "there is a NUL character here, so this is not a text file; remove it");
        }
        if (text.indexOf(0) >= 0 || (guessed && text.chars().anyMatch(TextFile::isBinary))) {
            throw new InputException(place, "this is not a text file; unpack it, or save it as plain text");
        }
        return decoded.whole ? text : CodePageDetector.decode(bytes, place, decoding.warnings());
    }

    /** The text up to the first bytes that an encoding does not allow. */
    private record Decoded(String text, boolean whole) {
        static Decoded of(byte[] bytes, Charset charset) {
            CharsetDecoder decoder = charset.newDecoder();
            CharBuffer text = CharBuffer.allocate((int) (bytes.length * (double) decoder.maxCharsPerByte()));
            boolean broken = decoder.decode(ByteBuffer.wrap(bytes), text, true).isError();
            return new Decoded(text.flip().toString(), !broken);
        }

        InputException error(SourcePosition file, String problem) {
            String before = withPlainLineEnds(text);
            return new InputException(SourcePosition.at(file.file(), before, before.length()), problem);
        }
    }

    static boolean isBinary(int c) {
        return c < '\t' || (c > '\r' && c < DOS_END_OF_FILE);
    }

    static @Nullable Charset marked(byte[] bytes) {
        if (startsWith(bytes, 0xEF, 0xBB, 0xBF)) {
            return StandardCharsets.UTF_8;
        } else if (startsWith(bytes, 0xFF, 0xFE, 0, 0)) {
            return Charset.forName("UTF-32LE");
        } else if (startsWith(bytes, 0, 0, 0xFE, 0xFF)) {
            return Charset.forName("UTF-32BE");
        } else if (startsWith(bytes, 0xFF, 0xFE)) {
            return StandardCharsets.UTF_16LE;
        }
        return startsWith(bytes, 0xFE, 0xFF) ? StandardCharsets.UTF_16BE : null;
    }

    /** Recognises unmarked UTF-16 and UTF-32 by where their zero bytes fall. */
    static @Nullable Charset wide(byte[] bytes) {
        int length = Math.min(bytes.length, SNIFFED_BYTES);
        int[] zeros = new int[4];
        for (int i = 0; i < length; i++) {
            zeros[i % 4] += bytes[i] == 0 ? 1 : 0;
        }
        int even = zeros[0] + zeros[2];
        int odd = zeros[1] + zeros[3];
        if (even + odd <= length / 64 || (even + odd < length / 8 && isPaddedText(bytes))) {
            return null;
        } else if (zeros[3] == length / 4 && zeros[2] > length / 8) {
            return Charset.forName("UTF-32LE");
        } else if (zeros[0] == length / 4 && zeros[1] > length / 8) {
            return Charset.forName("UTF-32BE");
        }
        return odd > even ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_16BE;
    }

    /** Whether the bytes are UTF-8 text but for some zeros, such as exports with fields of fixed width leave. */
    private static boolean isPaddedText(byte[] bytes) {
        Decoded utf8 = Decoded.of(bytes, StandardCharsets.UTF_8);
        return utf8.whole && utf8.text.chars().noneMatch(c -> c != 0 && isBinary(c));
    }

    /** Editors leave a declaration of UTF or ASCII in place when they save as something else, so those say nothing. */
    private static @Nullable Charset declared(byte[] bytes, SourcePosition place) {
        String head = new String(bytes, 0, Math.min(bytes.length, SNIFFED_BYTES), StandardCharsets.ISO_8859_1);
        Matcher declaration = head.contains("<?xml") ? XML_ENCODING.matcher(head) : null;
        if (declaration == null
                || !declaration.lookingAt()
                || declaration.group(1).matches("(?i)utf.*|.*ascii")) {
            return null;
        }
        try {
            return Charset.forName(declaration.group(1));
        } catch (IllegalArgumentException e) {
            throw new InputException(
                    SourcePosition.at(place.file(), withPlainLineEnds(head), declaration.start(1)),
                    "unknown encoding '" + declaration.group(1) + "'; save the file as UTF-8 and declare that");
        }
    }

    private static boolean startsWith(byte[] bytes, int... prefix) {
        for (int i = 0; i < prefix.length; i++) {
            if (i >= bytes.length || bytes[i] != (byte) prefix[i]) {
                return false;
            }
        }
        return true;
    }
}

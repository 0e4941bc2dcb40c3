package org.tbdynamics.io;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.StringReader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.CodingErrorAction;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.TbDynamicsException;

/** Decodes bytes as text, and throws if the encoding is ambiguous. */
final class TextDecoder {
    private static final Charset WESTERN = Charset.forName("windows-1252");
    private static final List<Charset> MARKED = List.of(
            StandardCharsets.UTF_8,
            Charset.forName("UTF-32LE"),
            Charset.forName("UTF-32BE"),
            StandardCharsets.UTF_16LE,
            StandardCharsets.UTF_16BE);
    private static final int STRETCH_LENGTH = 1 << 14;
    private static final int SAMPLE_LENGTH = 1 << 22;
    private static final String MARK = "\uFEFF";
    /** In Western text read as UTF-8, a letter or sign that cannot be there by chance. */
    private static final Pattern UTF8_LETTER = Pattern.compile("[\\u00a0-\\u017f\\u2010-\\u2026]");

    private TextDecoder() {}

    /** A byte-order mark takes precedence over the given charset. */
    static Text decode(String source, byte[] bytes, @Nullable Charset given) {
        for (Charset charset : MARKED) {
            byte[] mark = MARK.getBytes(charset);
            if (bytes.length >= mark.length && Arrays.equals(bytes, 0, mark.length, mark, 0, mark.length)) {
                return strictly(source, bytes, charset);
            }
        }
        return strictly(source, bytes, given != null ? given : guess(source, bytes));
    }

    private static Charset guess(String source, byte[] bytes) {
        int sample = Math.min(bytes.length, 4096);
        int[] zeros = new int[2];
        for (int i = 0; i < sample; i++) {
            zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
        }
        if (Math.max(zeros[0], zeros[1]) > sample / 5 + 4 * Math.min(zeros[0], zeros[1])) {
            return zeros[1] > zeros[0] ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_16BE;
        }
        if (IntStream.range(0, sample)
                        .filter(i -> bytes[i] >= 0 && bytes[i] < '\t')
                        .count()
                > 2 + sample / 50) {
            throw new TbDynamicsException(source + " is not text or an xlsx workbook");
        }
        Attempt utf8 = Attempt.of(bytes, StandardCharsets.UTF_8);
        if (utf8.complete()) {
            return StandardCharsets.UTF_8;
        }
        Charset chinese = Charset.forName("GB18030");
        Attempt attempt = Attempt.of(bytes, chinese);
        boolean common = attempt.complete() && isCommonChinese(attempt.text(), chinese);
        if (common
                && Pattern.compile("\\p{IsHan}{2}|(?<![A-Za-z])\\p{IsHan}(?![A-Za-z])")
                        .matcher(attempt.text())
                        .find()) {
            return chinese;
        }
        // Two accented letters in the middle of a word, as in "população", also spell one Chinese character.
        boolean doubtful = common
                && !Pattern.compile("[a-z]\\p{IsHan}[a-z]")
                        .matcher(attempt.text())
                        .find();
        if (!doubtful && isWestern(bytes)) {
            return WESTERN;
        }
        throw new TbDynamicsException(source + ", " + utf8.stop() + ": the text is not UTF-8, and not clearly GBK or"
                + " Windows-1252; save it as UTF-8, or give its charset");
    }

    /** Whether three quarters of the characters beyond ASCII are GB 2312's punctuation or its 3,755 commonest. */
    private static boolean isCommonChinese(String text, Charset chinese) {
        int[] sample = text.codePoints().filter(c -> c > 127).limit(10_000).toArray();
        int common = 0;
        for (int character : sample) {
            byte[] code = Character.toString(character).getBytes(chinese);
            int lead = code[0] & 0xff;
            boolean inRange = (lead >= 0xa1 && lead <= 0xa3) || (lead >= 0xb0 && lead <= 0xd7);
            common += inRange && (code[1] & 0xff) >= 0xa1 ? 1 : 0;
        }
        return 4 * common >= 3 * sample.length;
    }

    /** Western accents come singly or in pairs, where other scripts fill whole words. */
    private static boolean isWestern(byte[] bytes) {
        Attempt attempt = Attempt.of(bytes, WESTERN);
        return attempt.complete()
                && !Pattern.compile("[^\\x00-\\x7f\\u00a0]{4}")
                        .matcher(attempt.text())
                        .find()
                && !UTF8_LETTER
                        .matcher(Attempt.of(bytes, StandardCharsets.UTF_8, CodingErrorAction.REPLACE)
                                .text())
                        .find();
    }

    private static Text strictly(String source, byte[] bytes, Charset charset) {
        Attempt attempt = Attempt.of(bytes, charset);
        if (!attempt.complete()) {
            throw new TbDynamicsException(source + ", " + attempt.stop() + ": the text is not valid " + charset
                    + "; the file is damaged, cut short or in another charset");
        }
        return new Text(bytes, charset);
    }

    /** Bytes that are valid in a charset. They are decoded as they are read, so that a file is in memory only once. */
    static final class Text {
        private final byte[] bytes;
        private final Charset charset;

        private Text(byte[] bytes, Charset charset) {
            this.bytes = bytes;
            this.charset = charset;
        }

        /** Returns the text of the first bytes, without any byte-order mark. */
        String start(int length) {
            String start = new String(bytes, 0, Math.min(length, bytes.length), charset);
            return start.startsWith(MARK) ? start.substring(1) : start;
        }

        /** Reads the text from a character on, and then an ending. */
        Reader reader(int from, String ending) {
            boolean marked = new String(bytes, 0, Math.min(4, bytes.length), charset).startsWith(MARK);
            Reader text = new InputStreamReader(new ByteArrayInputStream(bytes), charset);
            Reader end = new StringReader(ending);
            return new Reader() {
                private long toSkip = from + (marked ? 1L : 0);

                @Override
                public int read(char[] buffer, int offset, int length) throws IOException {
                    text.skip(toSkip);
                    toSkip = 0;
                    int count = text.read(buffer, offset, length);
                    return count < 0 ? end.read(buffer, offset, length) : count;
                }

                @Override
                public void close() {}
            };
        }
    }

    /**
     * The outcome of decoding up to the first byte that does not fit.
     *
     * @param text a sample of the stretches that are not all ASCII
     * @param stop the line and character at which decoding ended
     */
    private record Attempt(String text, boolean complete, String stop) {
        static Attempt of(byte[] bytes, Charset charset) {
            return of(bytes, charset, CodingErrorAction.REPORT);
        }

        static Attempt of(byte[] bytes, Charset charset, CodingErrorAction onError) {
            CharsetDecoder decoder = charset.newDecoder().onMalformedInput(onError);
            ByteBuffer in = ByteBuffer.wrap(bytes);
            char[] stretch = new char[STRETCH_LENGTH];
            StringBuilder sample = new StringBuilder();
            int line = 1;
            int character = 1;
            char previous = 0;
            CoderResult result = CoderResult.OVERFLOW;
            while (result.isOverflow()) {
                CharBuffer out = CharBuffer.wrap(stretch);
                result = decoder.decode(in, out, true);
                int length = out.position();
                boolean ascii = true;
                for (int i = 0; i < length; i++) {
                    char next = stretch[i];
                    ascii &= next < 128;
                    line += next == '\r' || (next == '\n' && previous != '\r') ? 1 : 0;
                    character = next == '\r' || next == '\n' ? 1 : character + 1;
                    previous = next;
                }
                if (!ascii && sample.length() < SAMPLE_LENGTH) {
                    sample.append(stretch, 0, length);
                }
            }
            return new Attempt(sample.toString(), result.isUnderflow(), "line " + line + ", character " + character);
        }
    }
}

package org.klaim.internal.topology;

import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The character entities of HTML, in which GML and DOT write what is not ASCII. */
final class CharacterEntities {
    private static final Pattern ENTITY = Pattern.compile("&(?:#(\\d{1,7})|#[xX](\\p{XDigit}{1,6})|(\\w{2,6}));");
    private static final Map<String, Integer> MARKUP =
            Map.of("amp", (int) '&', "lt", (int) '<', "gt", (int) '>', "quot", (int) '"', "apos", (int) '\'');

    /** The names of the upper half of ISO 8859-1, in order. */
    private static final List<String> LATIN_1 = List.of("""
            nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr
            deg plusmn sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest
            Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute Icirc Iuml
            ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc Uuml Yacute THORN szlig
            agrave aacute acirc atilde auml aring aelig ccedil egrave eacute ecirc euml igrave iacute icirc iuml
            eth ntilde ograve oacute ocirc otilde ouml divide oslash ugrave uacute ucirc uuml yacute thorn yuml
            """.split("\\s", -1));

    private static final int FIRST_OF_LATIN_1 = 0xA0;

    private CharacterEntities() {}

    /** What is not a known entity stays as it is. */
    static String decode(String text) {
        return ENTITY.matcher(text).replaceAll(entity -> {
            int c = codePoint(entity);
            boolean known = c > 0 && Character.isValidCodePoint(c) && Character.getType(c) != Character.SURROGATE;
            return Matcher.quoteReplacement(known ? Character.toString(c) : entity.group());
        });
    }

    private static int codePoint(MatchResult entity) {
        if (entity.group(1) != null) {
            return Integer.parseInt(entity.group(1));
        } else if (entity.group(2) != null) {
            return Integer.parseInt(entity.group(2), 16);
        }
        int index = LATIN_1.indexOf(entity.group(3));
        return index >= 0 ? FIRST_OF_LATIN_1 + index : MARKUP.getOrDefault(entity.group(3), 0);
    }
}

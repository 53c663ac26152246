package org.klaim.internal.topology;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** Reads GML: nested lists of keys and values, of which only the graph's nodes and edges matter here. */
final class GmlReader {
    private final MapDraft map;
    private final MapTextCursor in;

    /** A list that is still open, with the plain values seen in it. */
    private record Section(String key, int offset, Map<String, String> values, Map<String, Object> data) {}

    private GmlReader(MapDraft map) {
        this.map = map;
        this.in = new MapTextCursor(map.text());
    }

    static void read(MapDraft map) {
        new GmlReader(map).sections();
    }

    private void sections() {
        Deque<Section> open = new ArrayDeque<>();
        for (skipSpace(); in.peek() != MapTextCursor.END; skipSpace()) {
            int offset = in.offset();
            if (in.take("]")) {
                if (open.isEmpty()) {
                    throw map.error(offset, "this ']' closes nothing");
                }
                Section closed = open.pop();
                if (open.size() == 1 && open.element().key.equals("graph")) {
                    member(closed);
                } else if (closed.key.equals("graphics") && !open.isEmpty()) {
                    closed.data.keySet().retainAll(Set.of("x", "y"));
                    closed.data.forEach(open.element().data::putIfAbsent);
                }
                continue;
            }
            String name = word();
            String key = name.toLowerCase(Locale.ROOT);
            if (key.isEmpty() || !(Character.isLetter(key.charAt(0)) || key.charAt(0) == '_')) {
                throw map.error(offset, "expected a GML key, such as graph, node, edge or id");
            }
            skipSpace();
            if (in.take("[")) {
                open.push(new Section(key, offset, new HashMap<>(), new LinkedHashMap<>()));
            } else {
                boolean quoted = in.sees("\"");
                String value = value(key, offset);
                if (!open.isEmpty()) {
                    open.element().values.putIfAbsent(key, value);
                    open.element().data.putIfAbsent(name, quoted ? value : MapValues.of(value));
                }
            }
        }
        if (!open.isEmpty()) {
            throw map.error(open.element().offset, "the file ends inside this list; close it with ']'");
        }
    }

    private void member(Section section) {
        if (section.key.equals("node")) {
            String id = required(section, "id");
            map.declare(id, section.offset);
            map.data(id, section.data);
            map.label(id, section.values.getOrDefault("label", section.values.getOrDefault("name", "")));
        } else if (section.key.equals("edge")) {
            section.data.keySet().removeIf(name -> name.matches("(?i)source|target"));
            map.edge(required(section, "source"), required(section, "target"), section.data, section.offset);
        }
    }

    private String required(Section section, String key) {
        String value = section.values.get(key);
        if (value == null) {
            throw map.error(section.offset, "this " + section.key + " has no '" + key + "'");
        }
        return value;
    }

    private String value(String key, int keyOffset) {
        int offset = in.offset();
        if (in.take("\"")) {
            String text = in.takeWhile(c -> c != '"');
            if (!in.take("\"")) {
                throw map.error(offset, "this string never ends; close it with '\"'");
            }
            return CharacterEntities.decode(text);
        }
        String word = word();
        if (word.isEmpty()) {
            throw map.error(keyOffset, "the key '" + key + "' has no value");
        }
        return word;
    }

    private String word() {
        return in.takeWhile(c -> !MapTextCursor.isSpace(c) && c != '[' && c != ']' && c != '"');
    }

    private void skipSpace() {
        in.takeWhile(MapTextCursor::isSpace);
        while (in.take("#")) {
            in.restOfLine();
            in.takeWhile(MapTextCursor::isSpace);
        }
    }
}

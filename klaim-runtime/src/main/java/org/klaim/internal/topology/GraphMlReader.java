package org.klaim.internal.topology;

import java.io.StringReader;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.xml.XMLConstants;
import javax.xml.stream.Location;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/** Reads GraphML. Nested graphs are flattened. No DTD is read, so no entity reaches outside the file or expands. */
final class GraphMlReader {
    private static final Pattern DECLARATION = Pattern.compile("\\s*+<\\?xml\\s[^>]*+>");
    private static final String DRAWING = "drawing";
    private static final Map<String, String> OTHER_ROOTS = Map.of(
            "gexf",
            "GEXF",
            "network",
            "SNDlib's XML",
            "graph",
            "XGMML",
            "gxl",
            "GXL",
            "html",
            "a web page",
            "svg",
            "a picture");

    /** A declared name for data, and whether it is for nodes, edges or all. */
    private record Key(String name, String type, String domain) {
        Object value(String text) {
            Object number = MapValues.of(text);
            return switch (type) {
                case "string" -> text.strip();
                case "boolean" -> text.strip().matches("(?i)true|1");
                case "double", "float" -> number instanceof Long whole ? (Object) whole.doubleValue() : number;
                default -> number;
            };
        }
    }

    /** A node or an edge whose end tag has not come yet. */
    private static final class OpenMember {
        final String kind;
        final List<String> ids;
        final int offset;
        final Map<Key, String> texts = new LinkedHashMap<>();
        String drawnLabel = "";

        OpenMember(String kind, List<String> ids, int offset) {
            this.kind = kind;
            this.ids = ids;
            this.offset = offset;
        }
    }

    private final MapDraft map;
    private final Map<String, Key> keys = new HashMap<>();
    private final Map<Key, String> defaults = new LinkedHashMap<>();
    private final Deque<String> elements = new ArrayDeque<>();
    private final Deque<OpenMember> members = new ArrayDeque<>();
    private @Nullable Key lastKey;
    private int line = 1;
    private int lineStart;

    private GraphMlReader(MapDraft map) {
        this.map = map;
    }

    static void read(MapDraft map) {
        GraphMlReader reader = new GraphMlReader(map);
        try {
            reader.walk(open(map.text()));
        } catch (XMLStreamException e) {
            String problem = String.valueOf(e.getMessage()).replaceFirst("(?s)^ParseError.*?Message: ", "");
            throw map.error(reader.offset(e.getLocation()), "this is not well-formed GraphML: " + problem);
        }
    }

    private static XMLStreamReader open(String text) throws XMLStreamException {
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        factory.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "");
        factory.setProperty(XMLInputFactory.IS_NAMESPACE_AWARE, false);
        // These two count every "&amp;" as well, and newer JDKs set them low enough to refuse a large map.
        factory.setProperty("jdk.xml.maxGeneralEntitySizeLimit", 0);
        factory.setProperty("jdk.xml.totalEntitySizeLimit", 0);
        // The text is decoded already. Blanking its declaration keeps every position, and forgives space before it.
        Matcher declaration = DECLARATION.matcher(text);
        String body = declaration.lookingAt()
                ? declaration.group().replaceAll("[^\\n]", " ") + text.substring(declaration.end())
                : text;
        return factory.createXMLStreamReader(new StringReader(body));
    }

    private void walk(XMLStreamReader xml) throws XMLStreamException {
        while (xml.hasNext()) {
            int event = xml.next();
            if (event == XMLStreamConstants.START_ELEMENT) {
                start(xml);
            } else if (event == XMLStreamConstants.END_ELEMENT
                    && elements.pop().matches("node|edge")
                    && "graph".equals(elements.peek())) {
                close(members.pop());
            }
        }
    }

    private void start(XMLStreamReader xml) throws XMLStreamException {
        String name = xml.getLocalName().substring(xml.getLocalName().indexOf(':') + 1);
        String parent = elements.peek();
        if (parent == null && !name.equals("graphml")) {
            throw map.error(
                    tag(xml),
                    "expected <graphml>, not <" + name + ">: this seems to be "
                            + OTHER_ROOTS.getOrDefault(name, "other XML") + "; export the map as GraphML");
        }
        if (name.equals("default") && "key".equals(parent) && lastKey != null) {
            defaults.put(lastKey, content(xml));
        } else if (name.equals("NodeLabel") && !members.isEmpty()) {
            String label = content(xml);
            OpenMember node = members.element();
            node.drawnLabel = node.drawnLabel.isBlank() ? label : node.drawnLabel;
        } else if (name.equals("data")
                && !members.isEmpty()
                && members.element().kind.equals(parent)
                && !isDrawing(xml)) {
            Key key = keyOf(xml);
            members.element().texts.merge(key, content(xml), (first, second) -> first.isBlank() ? second : first);
        } else {
            elements.push(name);
            if (name.equals("key") && "graphml".equals(parent)) {
                key(xml);
            } else if ("graph".equals(parent)) {
                open(name, xml);
            }
        }
    }

    private void key(XMLStreamReader xml) {
        String id = required(xml, "id");
        String type =
                attribute(xml, "yfiles.type", "").endsWith("graphics") ? DRAWING : attribute(xml, "attr.type", "");
        lastKey = new Key(attribute(xml, "attr.name", id), type, attribute(xml, "for", "all"));
        keys.put(id, lastKey);
    }

    /** The key of a data element. Files written by hand often declare none. */
    private Key keyOf(XMLStreamReader xml) {
        return keys.computeIfAbsent(attribute(xml, "key", ""), id -> new Key(id, "", "all"));
    }

    private boolean isDrawing(XMLStreamReader xml) {
        Key key = keyOf(xml);
        return key.type.equals(DRAWING) || (key.type.isEmpty() && key.name.matches("d\\d++"));
    }

    private void open(String name, XMLStreamReader xml) {
        switch (name) {
            case "node" -> {
                members.push(new OpenMember(name, List.of(required(xml, "id")), tag(xml)));
                map.declare(required(xml, "id"), tag(xml));
            }
            case "edge" ->
                members.push(new OpenMember(name, List.of(required(xml, "source"), required(xml, "target")), tag(xml)));
            case "hyperedge" -> throw map.error(tag(xml), "a link has two ends; write this hyperedge as edges");
            default -> {}
        }
    }

    private void close(OpenMember member) {
        String ownLabel = label(member);
        defaults.forEach((key, text) -> {
            if (key.domain.equals("all") || key.domain.equals(member.kind)) {
                member.texts.putIfAbsent(key, text);
            }
        });
        Map<String, Object> data = new LinkedHashMap<>();
        member.texts.forEach((key, text) -> {
            if (!text.isBlank()) {
                data.put(key.name, key.value(text));
            }
        });
        String id = member.ids.getFirst();
        if (member.kind.equals("edge")) {
            map.edge(id, member.ids.getLast(), data, member.offset);
        } else {
            map.label(id, ownLabel.isBlank() ? label(member) : ownLabel);
            map.data(id, data);
        }
    }

    /** The data named label, or else what yEd draws, or else the data named name. */
    private static String label(OpenMember node) {
        return Stream.of(text(node, "label"), node.drawnLabel, text(node, "name"))
                .filter(text -> !text.isBlank())
                .findFirst()
                .orElse("");
    }

    private static String text(OpenMember node, String name) {
        return node.texts.entrySet().stream()
                .filter(entry -> entry.getKey().name.equalsIgnoreCase(name)
                        && !entry.getValue().isBlank())
                .map(Map.Entry::getValue)
                .findFirst()
                .orElse("");
    }

    private static String attribute(XMLStreamReader xml, String name, String otherwise) {
        return Objects.requireNonNullElse(xml.getAttributeValue(null, name), otherwise);
    }

    /** All the text in the current element, which is consumed. */
    private static String content(XMLStreamReader xml) throws XMLStreamException {
        StringBuilder text = new StringBuilder();
        int depth = 1;
        while (depth > 0) {
            switch (xml.next()) {
                case XMLStreamConstants.START_ELEMENT -> depth++;
                case XMLStreamConstants.END_ELEMENT -> depth--;
                case XMLStreamConstants.CHARACTERS, XMLStreamConstants.CDATA -> text.append(xml.getText());
                default -> {}
            }
        }
        return text.toString();
    }

    private String required(XMLStreamReader xml, String attribute) {
        String value = xml.getAttributeValue(null, attribute);
        if (value == null) {
            throw map.error(tag(xml), "<" + xml.getLocalName() + "> needs the attribute '" + attribute + "'");
        }
        return value.strip();
    }

    /** Where the tag that was just read begins. */
    private int tag(XMLStreamReader xml) {
        return Math.max(0, map.text().lastIndexOf('<', offset(xml.getLocation()) - 1));
    }

    /** The parser's own character offsets drift from buffer to buffer; its lines and columns do not. */
    private int offset(@Nullable Location location) {
        if (location == null) {
            return lineStart;
        }
        String text = map.text();
        while (line < location.getLineNumber() && text.indexOf('\n', lineStart) >= 0) {
            lineStart = text.indexOf('\n', lineStart) + 1;
            line++;
        }
        return Math.clamp(lineStart + location.getColumnNumber() - 1L, 0, text.length());
    }
}

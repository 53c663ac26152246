package org.klaim.internal.value;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds lists and maps to the JDK's, under random changes. */
class CollectionValuesTest {
    private final Random random = new Random(1);

    private Object element() {
        return random.nextInt(500) == 0 ? List.of(List.of("deep")) : (Object) (long) random.nextInt(1_000);
    }

    @Test
    void aListChangesLikeAnArrayListAndItsOriginalStays() {
        ListValue list = ListValue.EMPTY;
        List<Object> model = new ArrayList<>();
        for (int round = 0; round < 4_000; round++) {
            ListValue original = list;
            List<Object> before = List.copyOf(model);
            int index = random.nextInt(model.size() + 1);
            Object element = element();
            int change = random.nextInt(model.size() > 1_500 ? 5 : 4);
            if (change == 0 || index == model.size()) {
                list = list.inserted(index, element);
                model.add(index, element);
            } else if (change == 1) {
                ListValue more = ListValue.of(Stream.generate(this::element)
                        .limit(random.nextInt(random.nextInt(100) + 1))
                        .toArray());
                list = index % 2 == 0 ? list.followedBy(more) : more.followedBy(list);
                model.addAll(index % 2 == 0 ? model.size() : 0, more);
            } else if (change == 2) {
                list = list.with(index, element);
                model.set(index, element);
            } else if (change == 3) {
                list = list.without(index);
                model.remove(index);
            } else {
                int from = random.nextInt(index + 1);
                list = list.slice(from, index);
                model = new ArrayList<>(model.subList(from, index));
            }
            assertThat(list.equals(model) && original.equals(before))
                    .as("round %d", round)
                    .isTrue();
            assertThat(ListValue.weightOf(list)).isEqualTo(ListValue.weightOf(model));
            assertThat(ListValue.depthOf(list)).isEqualTo(ListValue.depthOf(model));
        }
    }

    @Test
    void aMapChangesLikeATreeMap() {
        MapValue map = MapValue.EMPTY;
        TreeMap<Object, Object> model = new TreeMap<>(Values::compare);
        for (int round = 0; round < 3_000; round++) {
            Object key = element();
            Object value = element();
            switch (random.nextInt(4)) {
                case 0 -> {
                    map = map.without(key);
                    model.remove(key);
                }
                case 1 -> {
                    map = MapValue.EMPTY.with(key, value).overriddenBy(map);
                    model.putIfAbsent(key, value);
                }
                default -> {
                    map = map.overriddenBy(MapValue.EMPTY.with(key, value));
                    model.put(key, value);
                }
            }
            assertThat(map.get(key)).isEqualTo(model.get(key));
        }
        assertThat(map.keys()).containsExactlyElementsOf(model.keySet());
        assertThat(map.values()).containsExactlyElementsOf(model.values());
        assertThat(MapValue.ofFlattened(map.flattened())).isEqualTo(map).hasSameHashCodeAs(map);
    }
}

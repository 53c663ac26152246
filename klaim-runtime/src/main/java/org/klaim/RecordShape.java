package org.klaim;

import java.lang.reflect.Constructor;
import java.lang.reflect.InaccessibleObjectException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The components of one record class, with the way to read them and to build the record again. */
final class RecordShape {
    private static final ClassValue<RecordShape> SHAPES = new ClassValue<>() {
        @Override
        protected RecordShape computeValue(Class<?> type) {
            return new RecordShape(type);
        }
    };

    /** The first field of its tuples. */
    final String name;

    final List<String> names = new ArrayList<>();
    final List<Type> types = new ArrayList<>();
    private final List<Method> accessors = new ArrayList<>();
    private final Constructor<?> constructor;

    private RecordShape(Class<?> type) {
        name = type.getSimpleName();
        RecordComponent[] components = type.getRecordComponents();
        if (components == null) {
            throw new IllegalArgumentException(type.getName() + " is not a record class");
        }
        try {
            for (RecordComponent component : components) {
                names.add(component.getName());
                types.add(component.getGenericType());
                ComponentTypes.requireSupported(component.getGenericType(), name + "." + component.getName());
                accessors.add(component.getAccessor());
                accessors.getLast().setAccessible(true);
            }
            constructor = type.getDeclaredConstructor(
                    Arrays.stream(components).map(RecordComponent::getType).toArray(Class<?>[]::new));
            constructor.setAccessible(true);
        } catch (InaccessibleObjectException | NoSuchMethodException e) {
            throw new IllegalArgumentException(
                    "the record " + type.getName() + " is closed to Klaim; open its package in module-info.java", e);
        }
    }

    static RecordShape of(Class<?> type) {
        return SHAPES.get(type);
    }

    /** A component of a record of this shape. */
    Object get(Record record, int index) {
        Object component;
        try {
            component = accessors.get(index).invoke(record);
        } catch (ReflectiveOperationException e) {
            throw failed(name + "." + names.get(index) + " cannot be read", e);
        }
        if (component == null) {
            throw new IllegalArgumentException(name + "." + names.get(index) + " is null, which no tuple can hold");
        }
        return component;
    }

    /** The record whose components have these values. */
    Object build(List<?> values) {
        Object[] components = new Object[values.size()];
        for (int i = 0; i < components.length; i++) {
            components[i] = component(i, values.get(i));
        }
        try {
            return constructor.newInstance(components);
        } catch (ReflectiveOperationException e) {
            throw failed("the constructor of " + name + " refuses these values", e);
        }
    }

    /** A value as the type of one component. */
    Object component(int index, Object value) {
        try {
            return ComponentTypes.read(value, types.get(index));
        } catch (IllegalArgumentException mismatch) {
            throw new IllegalArgumentException(
                    name + "." + names.get(index) + ": " + mismatch.getMessage(), mismatch.getCause());
        }
    }

    private static IllegalArgumentException failed(String what, ReflectiveOperationException e) {
        Throwable cause = e instanceof InvocationTargetException thrown ? thrown.getTargetException() : e;
        return new IllegalArgumentException(what + ": " + cause, cause);
    }
}

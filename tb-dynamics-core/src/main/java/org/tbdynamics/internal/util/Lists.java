package org.tbdynamics.internal.util;

import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Makes unmodifiable lists. */
public final class Lists {
    private Lists() {}

    /** Returns the values of a function at 0 to {@code size - 1}. */
    public static <T> List<T> tabulate(int size, IntFunction<T> item) {
        return IntStream.range(0, size).mapToObj(item).toList();
    }

    /** Returns the image of each item, in order. */
    public static <T, R> List<R> map(Collection<T> items, Function<? super T, R> image) {
        return items.stream().map(image).toList();
    }

    /** Returns the items that pass a test, in order. */
    public static <T> List<T> filter(Collection<T> items, Predicate<? super T> test) {
        return items.stream().filter(test).toList();
    }

    /** Returns a copy of a list with one more item at its end. */
    public static <T> List<T> append(List<T> list, T last) {
        return Stream.concat(list.stream(), Stream.of(last)).toList();
    }

    /** Returns a copy of a list with one more item at its start. */
    public static <T> List<T> prepend(T first, List<? extends T> list) {
        return Stream.<T>concat(Stream.of(first), list.stream()).toList();
    }
}

package org.commonwatt.wam;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;
import org.springframework.beans.BeanUtils;
import org.springframework.util.FileSystemUtils;

/**
 * Marks a parameter as a fixture that the test classes of one JVM share, one after another. It is made on first use, by
 * its constructor that takes a temporary folder, and closed after the last test.
 */
@Target(ElementType.PARAMETER)
@Retention(RetentionPolicy.RUNTIME)
@ExtendWith(Shared.Resolver.class)
public @interface Shared {
    /** Keeps the fixtures in the store of JUnit's session, which closes them in reverse order. */
    final class Resolver implements ParameterResolver {
        private record Folder(Path path) implements AutoCloseable {
            static Folder create() {
                try {
                    return new Folder(Files.createTempDirectory("commonwatt-fixture"));
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            }

            @Override
            public void close() throws IOException {
                FileSystemUtils.deleteRecursively(path);
            }
        }

        @Override
        public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
            return parameter.isAnnotated(Shared.class);
        }

        @Override
        public Object resolveParameter(ParameterContext parameter, ExtensionContext context) {
            Class<?> type = parameter.getParameter().getType();
            ExtensionContext.Store store = context.getStore(
                    ExtensionContext.StoreScope.LAUNCHER_SESSION,
                    ExtensionContext.Namespace.create(Shared.class, type));
            Folder folder = store.computeIfAbsent("folder", key -> Folder.create(), Folder.class);
            return store.computeIfAbsent("fixture", key -> start(type, folder.path()), Object.class);
        }

        private static Object start(Class<?> type, Path folder) {
            try {
                return BeanUtils.instantiateClass(type.getDeclaredConstructor(Path.class), folder);
            } catch (NoSuchMethodException e) {
                throw new IllegalArgumentException(type + " needs a constructor that takes a Path", e);
            }
        }
    }
}

package org.commonwatt.cli.promises;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PublicSignaturesTest {
    @TempDir
    private Path folder;

    @Test
    void noPublicSignatureIsLostOrChanged() throws IOException {
        Contract.hold(
                Path.of("src/test/resources/signatures.txt"),
                PublicSignatures.of(ProductClasses.ALL, getClass().getClassLoader()));
    }

    /** A module that is not on this one's class path would escape this guard and the architecture's rules. */
    @Test
    void everyShippedModuleIsSeen() throws IOException {
        List<Path> roots = Pattern.compile("<module>(.+)</module>")
                .matcher(Files.readString(Path.of("../pom.xml")))
                .results()
                .filter(module -> !module.group(1).equals("system-tests"))
                .map(module -> Path.of("..", module.group(1), "src/main/java"))
                .toList();
        assertThat(roots).hasSizeGreaterThanOrEqualTo(5);
        for (Path root : roots) {
            try (Stream<Path> files = Files.walk(root)) {
                assertThat(files.map(file -> root.relativize(file).toString())
                                .filter(file -> file.endsWith(".java") && !file.endsWith("-info.java"))
                                .map(file -> file.replace(".java", "").replace('/', '.')))
                        .as("the classes of %s", root)
                        .isNotEmpty()
                        .allMatch(ProductClasses.ALL::contain);
            }
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            public class A {}                                   | class A {}                                          | lost: x.A is public class
            public class A { protected class B {} }             | public class A {}                                   | lost: x.A$B
            public class A { public void f() {} }               | public class A { protected void f() {} }            | void f()
            public class A { protected int n; }                 | public class A { protected long n; }                | int n
            public class A { public int n; }                    | public class A { public final int n = 0; }          | public int n
            public class A { public static void f() {} }        | public class A { public void f() {} }               | static void f()
            public class A { public void f() {} }               | public class A { public void f() throws Exception {} } | void f()
            public class A { public void f(int... n) {} }       | public class A { public void f(int[] n) {} }        | f(int...)
            public interface A { List<String> f(); }            | public interface A { List<Object> f(); }            | List<String> f()
            public interface A<T> {}                            | public interface A<T extends Number> {}             | <T extends Object>
            public class A implements Cloneable {}              | public class A {}                                   | extends Cloneable
            public interface A extends List<String> {}          | public interface A extends List<Long> {}            | extends java.util.List<String>
            public interface A { int N = 1; }                   | public interface A { int N = 2; }                   | N = 1
            public enum A { B, C }                              | public enum A { B }                                 | x.A C
            public record A(int b) {}                           | public record A(int b, int c) {}                    | new(int b)
            public record A(int b, int c) {}                    | public record A(int c, int b) {}                    | new(int b, int c)
            public interface A {}                               | public interface A { void f(); }                    | new: x.A demands f()
            public interface A {}                               | public interface A extends Runnable {}              | new: x.A demands run()
            public interface A { default void f() {} }          | public interface A { void f(); }                    | new: x.A demands f()
            public abstract class A {}                          | public abstract class A { protected abstract void f(); } | new: x.A demands f()
            public class A {}                                   | public final class A {}                             | can be extended
            public interface A {}                               | public sealed interface A { record B() implements A {} } | can be extended
            public class A {}                                   | public abstract class A {}                          | can be instantiated
            public class A { public void f() {} }               | public class A { public final void f() {} }         | public void f()
            public class A extends B {} class B { public int n; } | public class A extends B {} class B {}            | int n
            """)
    void aBreakIsCaught(String released, String today, String expected) throws IOException {
        assertThat(Contract.breaks(facts("x", released), facts("x", today)))
                .anySatisfy(found -> assertThat(found).contains(expected));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            public interface A {}                 | public interface A { default void f() {} }
            public record A(int b) {}             | public record A(int b, int c) { public A(int b) { this(b, 0); } }
            public class A { public void f() {} } | public class A extends B {} class B { public void f() {} }
            public final class A { int n; }       | public class A {}
            """)
    void aCompatibleChangeIsNoBreak(String released, String today) throws IOException {
        assertThat(Contract.breaks(facts("x", released), facts("x", today))).isEmpty();
    }

    @Test
    void aNewPublicClassMustBeRecordedUnlessItIsInternal() throws IOException {
        assumeFalse(Boolean.getBoolean("commonwatt.test.refresh"));
        Path list = Files.createFile(folder.resolve("signatures.txt"));
        Contract.hold(list, facts("x.internal", "public class A {}"));
        Set<String> added = facts("x.internals", "public class A {}");
        assertThatThrownBy(() -> Contract.hold(list, added)).hasMessageContaining("x.internals.A");
    }

    private Set<String> facts(String inPackage, String source) throws IOException {
        Path classes = Files.createTempDirectory(folder, "version");
        Path file = Files.writeString(
                classes.resolve("A.java"), "package " + inPackage + "; import java.util.*; " + source);
        String[] arguments = {
            "-proc:none", "-parameters", "-cp", classes.toString(), "-d", classes.toString(), file.toString()
        };
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments))
                .as(source)
                .isZero();
        try (URLClassLoader loader =
                new URLClassLoader(new URL[] {classes.toUri().toURL()})) {
            return PublicSignatures.of(new ClassFileImporter().importPath(classes), loader);
        }
    }
}

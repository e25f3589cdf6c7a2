package org.commonwatt.cli.promises;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.asm.ClassReader;
import org.springframework.asm.ClassVisitor;
import org.springframework.asm.FieldVisitor;
import org.springframework.asm.SpringAsmInfo;
import org.springframework.util.ClassUtils;

/** What Java code outside the project can compile against, as the facts of a {@link Contract}. */
final class PublicSignatures {
    private static final int SHOWN_MODIFIERS = Modifier.PUBLIC | Modifier.PROTECTED | Modifier.STATIC | Modifier.FINAL;
    private static final Set<String> OF_OBJECT = Set.of("equals(java.lang.Object)", "hashCode()", "toString()");

    private PublicSignatures() {}

    static Set<String> of(JavaClasses classes, ClassLoader loader) {
        Set<String> facts = new TreeSet<>();
        for (JavaClass imported : classes) {
            Class<?> type = ClassUtils.resolveClassName(imported.getName(), loader);
            if (isApi(type)) {
                describe(type, classes).forEach(fact -> facts.add(shorten(type.getName() + fact)));
            }
        }
        return facts;
    }

    /** Drops {@code org.commonwatt.} and {@code java.lang.} from names, but not from a constant's text. */
    private static String shorten(String fact) {
        int end = (fact + '"').indexOf('"');
        return fact.substring(0, end).replaceAll("\\b(org\\.commonwatt|java\\.lang)\\.", "") + fact.substring(end);
    }

    private static List<String> describe(Class<?> type, JavaClasses classes) {
        List<String> facts = new ArrayList<>(List.of("", " is " + kind(type) + variables(type.getTypeParameters())));
        boolean extensible = isExtensible(type);
        if (extensible) {
            facts.add(" can be extended");
        }
        for (Constructor<?> constructor : type.getDeclaredConstructors()) {
            if (isVisible(constructor)) {
                facts.add(" has " + modifiers(constructor) + signature(constructor, "new"));
                if (!Modifier.isAbstract(type.getModifiers())) {
                    facts.add(" can be instantiated");
                }
            }
        }
        // Nearest first, so that of several declarations of a method only the one in force counts.
        Map<String, Method> methods = new HashMap<>();
        for (Class<?> owner : hierarchy(type).toList()) {
            Stream.of(owner.getDeclaredMethods())
                    .filter(method -> isVisible(method) && (owner == type || isInherited(method)))
                    .forEach(method -> methods.putIfAbsent(erasure(method), method));
            // What a library's class extends or holds may change with the library's or Java's version.
            if (classes.contain(owner)) {
                supertypes(owner)
                        .filter(supertype -> supertype != Object.class && isApi(raw(supertype)))
                        .forEach(supertype -> facts.add(" extends " + supertype.getTypeName()));
                facts.addAll(fields(owner, ProductClasses.classFile(classes.get(owner))));
            }
        }
        methods.keySet().removeAll(OF_OBJECT);
        methods.forEach((erasure, method) -> {
            if (classes.contain(method.getDeclaringClass())) {
                String returned = method.getGenericReturnType().getTypeName();
                facts.add(" has " + modifiers(method) + signature(method, returned + " " + method.getName()));
            }
            if (extensible && Modifier.isAbstract(method.getModifiers()) && method.getDefaultValue() == null) {
                facts.add(Contract.DEMANDS + erasure);
            }
        });
        return facts;
    }

    /** Callers compile a constant's value into their own classes, so it is part of the signature. */
    private static List<String> fields(Class<?> owner, byte[] classFile) {
        Map<String, Object> constants = new HashMap<>();
        ClassVisitor visitor = new ClassVisitor(SpringAsmInfo.ASM_VERSION) {
            @Override
            public FieldVisitor visitField(int access, String name, String descriptor, String generic, Object value) {
                constants.put(name, value);
                return null;
            }
        };
        new ClassReader(classFile).accept(visitor, ClassReader.SKIP_CODE);
        List<String> facts = new ArrayList<>();
        for (Field field : owner.getDeclaredFields()) {
            if (isVisible(field)) {
                Object value = constants.get(field.getName());
                facts.add(" has " + modifiers(field) + field.getGenericType().getTypeName() + " " + field.getName()
                        + (value == null ? "" : " = " + literal(value)));
            }
        }
        return facts;
    }

    private static String literal(Object value) {
        return value instanceof String text
                ? '"' + text.replace("\\", "\\\\").replace("\n", "\\n").replace("\r", "\\r") + '"'
                : value.toString();
    }

    /** A record's constructors include their parameters' names, since two components of one type could be swapped. */
    private static String signature(Executable member, String name) {
        boolean named =
                member instanceof Constructor && member.getDeclaringClass().isRecord();
        List<String> parameters = new ArrayList<>();
        for (Parameter parameter : member.getParameters()) {
            String type = parameter.getParameterizedType().getTypeName();
            parameters.add((parameter.isVarArgs() ? type.replaceAll("\\[]$", "...") : type)
                    + (named ? " " + parameter.getName() : ""));
        }
        String variables = variables(member.getTypeParameters());
        String thrown = names(member.getGenericExceptionTypes(), ", ");
        return (variables.isEmpty() ? "" : variables + " ") + name + "(" + String.join(", ", parameters) + ")"
                + (thrown.isEmpty() ? "" : " throws " + thrown);
    }

    private static String erasure(Method method) {
        return method.getName() + "(" + names(method.getParameterTypes(), ", ") + ")";
    }

    private static String variables(TypeVariable<?>[] variables) {
        return variables.length == 0
                ? ""
                : Stream.of(variables)
                        .map(variable -> variable.getName() + " extends " + names(variable.getBounds(), " & "))
                        .collect(Collectors.joining(", ", "<", ">"));
    }

    private static String names(Type[] types, String separator) {
        return Stream.of(types).map(Type::getTypeName).collect(Collectors.joining(separator));
    }

    private static String modifiers(Member member) {
        return Modifier.toString(member.getModifiers() & SHOWN_MODIFIERS) + " ";
    }

    private static String kind(Class<?> type) {
        String kind = type.isAnnotation()
                ? "@interface"
                : type.isInterface() ? "interface" : type.isEnum() ? "enum" : type.isRecord() ? "record" : "class";
        return Modifier.toString(type.getModifiers() & SHOWN_MODIFIERS & ~Modifier.FINAL) + " " + kind;
    }

    /** The type itself, then its superclasses, then the interfaces of them all. */
    private static Stream<Class<?>> hierarchy(Class<?> type) {
        return Stream.concat(Stream.of(type), supertypes(type).flatMap(supertype -> hierarchy(raw(supertype))));
    }

    private static Stream<Type> supertypes(Class<?> type) {
        return Stream.concat(Stream.ofNullable(type.getGenericSuperclass()), Stream.of(type.getGenericInterfaces()));
    }

    private static Class<?> raw(Type type) {
        return (Class<?>) (type instanceof ParameterizedType generic ? generic.getRawType() : type);
    }

    private static boolean isApi(Class<?> type) {
        return isVisible(type.getModifiers())
                && !(type.getPackageName() + ".").contains(".internal.")
                && (type.getEnclosingClass() == null || isApi(type.getEnclosingClass()));
    }

    private static boolean isExtensible(Class<?> type) {
        return !Modifier.isFinal(type.getModifiers())
                && !type.isSealed()
                && (type.isInterface()
                        || Stream.of(type.getDeclaredConstructors()).anyMatch(PublicSignatures::isVisible));
    }

    private static boolean isInherited(Method method) {
        return !(method.getDeclaringClass().isInterface() && Modifier.isStatic(method.getModifiers()));
    }

    private static boolean isVisible(Member member) {
        return !member.isSynthetic() && isVisible(member.getModifiers());
    }

    private static boolean isVisible(int modifiers) {
        return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
    }
}

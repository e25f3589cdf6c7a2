package org.commonwatt.cli;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.lang.ArchRule;
import org.commonwatt.cli.cycle.Outer;
import org.commonwatt.cli.cycle.inner.Inner;
import org.commonwatt.cli.promises.ProductClasses;
import org.commonwatt.mechanism.RuleBreaker;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses PRODUCT = ProductClasses.ALL;

    private static final DescribedPredicate<JavaClass> AGENT = part("agent");
    private static final DescribedPredicate<JavaClass> LAM = part("lam");
    private static final DescribedPredicate<JavaClass> WAM = part("wam");
    private static final DescribedPredicate<JavaClass> CLI = part("cli");
    private static final DescribedPredicate<JavaClass> WEB = part("web");
    private static final DescribedPredicate<JavaClass> MODULES =
            AGENT.or(LAM).or(WAM).or(CLI);
    // Whatever is in no other module, so that a new package falls under the rules too.
    private static final DescribedPredicate<JavaClass> COMMON = outside(MODULES);
    private static final DescribedPredicate<JavaClass> PURE =
            part("market").or(part("mechanism")).or(part("bidding"));

    private static final DescribedPredicate<JavaClass> SPRING = resideInAnyPackage("org.springframework..");
    private static final DescribedPredicate<JavaClass> SQL = resideInAnyPackage(
            "java.sql..",
            "javax.sql..",
            "jakarta.persistence..",
            "org.hibernate..",
            "org.flywaydb..",
            "org.postgresql..",
            "org.springframework.jdbc..",
            "org.springframework.data..");
    private static final DescribedPredicate<JavaClass> IO = resideInAnyPackage(
                    "java.io..", "java.nio.file..", "java.nio.channels..", "java.net..", "org.slf4j..")
            .and(DescribedPredicate.not(belongToAnyOf(java.io.Serializable.class, java.io.Serial.class)));
    private static final DescribedPredicate<JavaAccess<?>> CLOCK_OR_CONSOLE = describe(
            "the clock or the console",
            access -> (access.getTargetOwner().getName() + "#" + access.getName())
                    .matches("java\\.time\\.(\\w+#now|(Clock|InstantSource)#.*)|java\\.lang\\.Thread#sleep"
                            + "|java\\.lang\\.System#(nanoTime|currentTimeMillis|in|out|err|getLogger)"));

    @Test
    void commonKnowsNoOtherModule() {
        holdsAndCanFail(forbid(COMMON, MODULES));
    }

    @Test
    void theAgentAndTheServicesKnowOnlyCommon() {
        forbid(AGENT, LAM.or(WAM).or(CLI)).check(PRODUCT);
        forbid(LAM, AGENT.or(WAM).or(CLI)).check(PRODUCT);
        forbid(WAM, AGENT.or(LAM).or(CLI)).check(PRODUCT);
    }

    @Test
    void springStaysOutOfTheAgentAndOfAllOfCommonButWeb() {
        holdsAndCanFail(forbid(outside(LAM.or(WAM).or(CLI).or(WEB)), SPRING));
    }

    @Test
    void onlyTheServicesUseWeb() {
        forbid(outside(LAM.or(WAM).or(WEB)), WEB).check(PRODUCT);
    }

    @Test
    void onlyTheWamAndTheCommandTouchSql() {
        holdsAndCanFail(forbid(outside(WAM.or(CLI)), SQL));
    }

    @Test
    void controllersLeaveSqlToTheStores() {
        forbid(describe("controllers", type -> type.getName().matches(".*Controller(\\$.*)?")), SQL)
                .allowEmptyShould(false)
                .check(PRODUCT);
    }

    @Test
    void theMechanismHasNoClockAndNoInputOrOutput() {
        holdsAndCanFail(forbid(PURE, IO));
        holdsAndCanFail(noClasses().that(PURE).should().accessTargetWhere(CLOCK_OR_CONSOLE));
    }

    @Test
    void noPackagesFormACycle() {
        assertThat(PackageCycles.among(PRODUCT)).isEmpty();
    }

    @Test
    void aCycleIsFoundEvenThroughASubpackageAndAnInlinedConstant() {
        assertThat(PackageCycles.among(new ClassFileImporter().importClasses(Outer.class, Inner.class)))
                .containsOnlyKeys(Outer.class.getPackageName(), Inner.class.getPackageName());
    }

    private static void holdsAndCanFail(ArchRule rule) {
        rule.check(PRODUCT);
        assertThat(rule.evaluate(new ClassFileImporter().importClasses(RuleBreaker.class))
                        .hasViolation())
                .as("the rule catches a class that breaks it")
                .isTrue();
    }

    private static ArchRule forbid(DescribedPredicate<JavaClass> from, DescribedPredicate<JavaClass> to) {
        return noClasses().that(from).should().dependOnClassesThat(to).allowEmptyShould(true);
    }

    private static DescribedPredicate<JavaClass> part(String name) {
        return resideInAnyPackage("org.commonwatt." + name + "..");
    }

    private static DescribedPredicate<JavaClass> outside(DescribedPredicate<JavaClass> parts) {
        return DescribedPredicate.not(parts);
    }
}

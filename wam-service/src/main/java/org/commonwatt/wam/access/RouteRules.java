package org.commonwatt.wam.access;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.commonwatt.web.ApiDescription;
import org.commonwatt.web.BearerSecurity;
import org.commonwatt.web.KeyFilter;
import org.commonwatt.web.internal.BodyLimitFilter;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.dao.DataAccessException;
import org.springframework.http.HttpMethod;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.Authentication;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.firewall.HttpFirewall;
import org.springframework.security.web.firewall.StrictHttpFirewall;
import org.springframework.transaction.TransactionException;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;
import org.springframework.web.util.pattern.PathPattern;

/** Makes Spring Security's rules from each route's {@link Allowed}, so that a rule stands beside its route. */
@Configuration(proxyBeanMethods = false)
class RouteRules {
    private static final Duration MAX_SUSPECT_WAIT = Duration.ofSeconds(3);

    private final Semaphore suspectsTurn = new Semaphore(1, true);

    private record Rule(HttpMethod method, PathPattern pattern, String[] roles) {}

    private final StoreOutageAdvice outages;

    RouteRules(StoreOutageAdvice outages) {
        this.outages = outages;
    }

    @Bean
    SecurityFilterChain api(
            HttpSecurity http,
            Callers callers,
            @Qualifier("requestMappingHandlerMapping") RequestMappingHandlerMapping handlers) {
        return BearerSecurity.configure(
                        http, key -> authenticate(callers, key), key -> authenticateInTurn(callers, key), routes -> {
                            routes.requestMatchers(HttpMethod.GET, "/actuator/prometheus")
                                    .hasAnyAuthority(Role.MARKET_OPERATOR.name(), Role.VIEWER.name());
                            rules(handlers)
                                    .forEach(rule -> routes.requestMatchers(
                                                    rule.method(),
                                                    rule.pattern().getPatternString())
                                            .hasAnyAuthority(rule.roles()));
                        })
                .addFilterAfter(new BodyLimitFilter(new BodyLimits()), KeyFilter.class)
                .build();
    }

    /** However many guess at keys, together they hold one connection to the database. */
    private Optional<Authentication> authenticateInTurn(Callers callers, String key) {
        try {
            if (!suspectsTurn.tryAcquire(MAX_SUSPECT_WAIT.toMillis(), TimeUnit.MILLISECONDS)) {
                throw StoreOutageAdvice.refusal();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw StoreOutageAdvice.refusal();
        }
        try {
            return authenticate(callers, key);
        } finally {
            suspectsTurn.release();
        }
    }

    private Optional<Authentication> authenticate(Callers callers, String key) {
        try {
            return callers.holding(key)
                    .map(caller -> BearerSecurity.caller(caller, caller.role().name()));
        } catch (DataAccessException | TransactionException e) {
            throw outages.refusal(e);
        }
    }

    @Bean
    ApiDescription description(@Qualifier("requestMappingHandlerMapping") RequestMappingHandlerMapping handlers) {
        return new ApiDescription(
                        "Commonwatt WAM",
                        "The wide-area market: its registry, clearings and audit log.",
                        handlers,
                        handler -> Stream.ofNullable(handler.getMethodAnnotation(Allowed.class))
                                .flatMap(RouteRules::roles)
                                .sorted()
                                .map(Role::toString)
                                .toList())
                .withExamples("history-examples.json");
    }

    private static Stream<Role> roles(Allowed allowed) {
        return Stream.concat(
                Arrays.stream(allowed.value()), allowed.operator() ? Stream.of(Role.MARKET_OPERATOR) : Stream.empty());
    }

    /** Most specific first, which is how Spring picks the handler. */
    private static List<Rule> rules(RequestMappingHandlerMapping handlers) {
        List<Rule> rules = new ArrayList<>();
        handlers.getHandlerMethods().forEach((route, handler) -> {
            Allowed allowed = handler.getMethodAnnotation(Allowed.class);
            if (allowed != null) {
                String[] roles = roles(allowed).map(Role::name).toArray(String[]::new);
                for (PathPattern pattern :
                        requireNonNull(route.getPathPatternsCondition()).getPatterns()) {
                    route.getMethodsCondition()
                            .getMethods()
                            .forEach(method -> rules.add(new Rule(method.asHttpMethod(), pattern, roles)));
                }
            }
        });
        rules.sort(Comparator.comparing(Rule::pattern));
        return rules;
    }

    /** Ids are any text. Rules and routes both match segment by segment, so what a segment encodes misleads neither. */
    @Bean
    HttpFirewall firewall() {
        StrictHttpFirewall firewall = new StrictHttpFirewall();
        firewall.setAllowUrlEncodedSlash(true);
        firewall.setAllowUrlEncodedDoubleSlash(true);
        firewall.setAllowUrlEncodedPercent(true);
        firewall.setAllowBackSlash(true);
        firewall.setAllowSemicolon(true);
        return firewall;
    }
}

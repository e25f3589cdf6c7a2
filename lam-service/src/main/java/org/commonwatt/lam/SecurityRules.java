package org.commonwatt.lam;

import java.util.List;
import java.util.Optional;
import org.commonwatt.lam.internal.auth.BodyLimits;
import org.commonwatt.lam.internal.auth.CallerResolver;
import org.commonwatt.lam.internal.metrics.NodeMetrics;
import org.commonwatt.lam.internal.rounds.WamController;
import org.commonwatt.web.ApiDescription;
import org.commonwatt.web.BearerSecurity;
import org.commonwatt.web.KeyFilter;
import org.commonwatt.web.internal.BodyLimitFilter;
import org.commonwatt.wire.AgentMessages;
import org.commonwatt.wire.NodeMessages;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.http.HttpMethod;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.observation.SecurityObservationSettings;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;

/** Who may call which route. A route that is not named here is closed. */
@Configuration(proxyBeanMethods = false)
class SecurityRules {
    private static final String SCRAPER = "scraper";

    @Bean
    ApiDescription description(@Qualifier("requestMappingHandlerMapping") RequestMappingHandlerMapping handlers) {
        return new ApiDescription(
                "Commonwatt LAM node",
                "Runs the local markets of communities: agents bid here, and the WAM calls for rounds.",
                handlers,
                handler -> handler.getBeanType() == WamController.class
                        ? List.of(CallerResolver.WAM)
                        : List.of("prosumer", "gateway"));
    }

    /** Timing each filter costs a bid more than the filters do. Whole requests are still timed. */
    @Bean
    SecurityObservationSettings untimedFilters() {
        return SecurityObservationSettings.noObservations();
    }

    @Bean
    SecurityFilterChain rules(HttpSecurity http, CallerResolver callers, NodeMetrics metrics) {
        return BearerSecurity.configure(
                        http,
                        key -> metrics.isReadBy(key)
                                ? Optional.of(BearerSecurity.caller(SCRAPER, SCRAPER))
                                : callers.find(key),
                        routes -> routes.requestMatchers(HttpMethod.POST, AgentMessages.BIDS)
                                .hasAuthority(CallerResolver.AGENT)
                                .requestMatchers(AgentMessages.STANDING_BIDS)
                                .hasAuthority(CallerResolver.AGENT)
                                .requestMatchers(HttpMethod.GET, AgentMessages.AWARDS, AgentMessages.SELF)
                                .hasAuthority(CallerResolver.AGENT)
                                .requestMatchers(
                                        HttpMethod.POST,
                                        NodeMessages.ROUNDS,
                                        NodeMessages.SHARES,
                                        NodeMessages.OUTCOMES)
                                .hasAuthority(CallerResolver.WAM)
                                .requestMatchers(HttpMethod.GET, "/actuator/prometheus")
                                .hasAuthority(SCRAPER))
                .addFilterAfter(new BodyLimitFilter(new BodyLimits()), KeyFilter.class)
                .build();
    }
}

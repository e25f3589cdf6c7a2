package org.commonwatt.web;

import jakarta.servlet.DispatcherType;
import java.util.Optional;
import java.util.function.Function;
import org.commonwatt.wire.RefusedException;
import org.springframework.context.ApplicationContext;
import org.springframework.http.HttpMethod;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configurers.AbstractHttpConfigurer;
import org.springframework.security.config.annotation.web.configurers.AuthorizeHttpRequestsConfigurer;
import org.springframework.security.config.http.SessionCreationPolicy;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.web.authentication.AnonymousAuthenticationFilter;

/** Spring Security for bearer keys: no sessions, and every route without a rule is closed. */
public final class BearerSecurity {
    private BearerSecurity() {}

    /** A caller whose key is known. Rules test {@code role} with {@code hasAuthority}. */
    public static Authentication caller(Object principal, String role) {
        return UsernamePasswordAuthenticationToken.authenticated(
                principal, null, AuthorityUtils.createAuthorityList(role));
    }

    /**
     * Opens the health probes and the API description, applies {@code rules}, and closes the rest.
     *
     * @param callers finds the holder of a key; it may throw {@link RefusedException} if it cannot tell now
     */
    public static HttpSecurity configure(
            HttpSecurity http,
            Function<String, Optional<Authentication>> callers,
            Customizer<AuthorizeHttpRequestsConfigurer<HttpSecurity>.AuthorizationManagerRequestMatcherRegistry>
                    rules) {
        return configure(http, callers, callers, rules);
    }

    /**
     * The same, for a service whose lookup of a key is costly.
     *
     * @param suspects takes the place of {@code callers} for a new key from an address that has sent too many unknown
     *     ones; it must find the same holders, and bound what a flood of them costs
     */
    public static HttpSecurity configure(
            HttpSecurity http,
            Function<String, Optional<Authentication>> callers,
            Function<String, Optional<Authentication>> suspects,
            Customizer<AuthorizeHttpRequestsConfigurer<HttpSecurity>.AuthorizationManagerRequestMatcherRegistry>
                    rules) {
        int requestsPerSecond = http.getSharedObject(ApplicationContext.class)
                .getEnvironment()
                .getProperty("commonwatt.requests-per-second", Integer.class, 1000);
        // No cookie carries a credential, so there is no request to forge.
        return http.csrf(AbstractHttpConfigurer::disable)
                .logout(AbstractHttpConfigurer::disable)
                .requestCache(AbstractHttpConfigurer::disable)
                .sessionManagement(sessions -> sessions.sessionCreationPolicy(SessionCreationPolicy.STATELESS))
                .addFilterBefore(
                        new KeyFilter(callers, suspects, requestsPerSecond), AnonymousAuthenticationFilter.class)
                .authorizeHttpRequests(routes -> {
                    // These dispatches finish a request that has passed its rule already.
                    routes.dispatcherTypeMatchers(DispatcherType.ASYNC, DispatcherType.ERROR)
                            .permitAll();
                    routes.requestMatchers(HttpMethod.GET, "/actuator/health", "/actuator/health/*", "/v3/api-docs")
                            .permitAll();
                    rules.customize(routes);
                    routes.anyRequest().denyAll();
                })
                .exceptionHandling(errors -> errors.authenticationEntryPoint((request, response, e) -> {
                            response.setHeader("WWW-Authenticate", "Bearer");
                            ProblemAdvice.write(
                                    response,
                                    request.getHeader("Authorization") == null
                                            ? new RefusedException(
                                                    401,
                                                    "no-key",
                                                    "Send a key in the header 'Authorization: Bearer KEY'.")
                                            : new RefusedException(
                                                    401,
                                                    "unknown-key",
                                                    "This key is unknown here, or has been revoked."));
                        })
                        .accessDeniedHandler((request, response, e) -> ProblemAdvice.write(
                                response,
                                RefusedException.forbidden("This key's role may not " + request.getMethod() + " "
                                        + request.getRequestURI() + ", or there is no such route."))));
    }
}

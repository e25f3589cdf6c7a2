package org.commonwatt.cli.bench;

import java.net.http.HttpRequest;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.commonwatt.cli.admin.WamApi;
import org.commonwatt.market.Line;
import org.commonwatt.market.Tariff;
import org.commonwatt.wam.registry.CommunitySpec;
import org.commonwatt.wam.registry.MemberSpec;
import org.commonwatt.wam.registry.Network;
import org.commonwatt.wam.registry.Profile;
import org.commonwatt.wam.registry.Setup;
import org.commonwatt.wam.registry.TariffPlan;
import tools.jackson.databind.JsonNode;

/**
 * A market with no agents, and its meter files of quarter hours. Every other community has many solar roofs, and a line
 * that is full around noon.
 */
record MeterMonth(int members, int membersEach, int intervals) {
    static final Instant FIRST = Instant.parse("2025-07-01T00:00:00Z");

    private static final int PER_DAY = 96;
    private static final Duration STEP = Duration.ofMinutes(15);
    private static final double LIMIT_KW_FOR_EACH_MEMBER = 0.3;

    /** July, in communities of 100. */
    static MeterMonth of(int members) {
        return new MeterMonth(members, 100, 31 * PER_DAY);
    }

    int communities() {
        return (members + membersEach - 1) / membersEach;
    }

    Instant end() {
        return FIRST.plus(STEP.multipliedBy(intervals));
    }

    static String communityId(int community) {
        return "c" + community;
    }

    static String memberId(int member) {
        return "m" + member;
    }

    int[] membersOf(int community) {
        return IntStream.range(community * membersEach, Math.min(members, (community + 1) * membersEach))
                .toArray();
    }

    void enrol(WamApi wam) {
        List<Line> lines = IntStream.range(0, communities())
                .mapToObj(c -> new Line(
                        "root", "b" + c, isSunny(c) ? LIMIT_KW_FOR_EACH_MEMBER * membersOf(c).length : null, null))
                .toList();
        wam.send(
                "PUT",
                "/market",
                new Setup(
                        new Profile("meters", "EUR", null, null, null),
                        (int) STEP.toMinutes(),
                        new Network("root", lines, List.of()),
                        TariffPlan.flat(new Tariff(0.3, 0.08)),
                        IntStream.range(0, communities())
                                .mapToObj(c -> new CommunitySpec(communityId(c), "b" + c, null))
                                .toList()));
        for (int c = 0; c < communities(); c++) {
            List<MemberSpec> specs = IntStream.of(membersOf(c))
                    .mapToObj(member -> new MemberSpec(memberId(member), null))
                    .toList();
            wam.send("POST", "/communities/" + communityId(c) + "/members", Map.of("members", specs));
        }
    }

    /** One community's file, by member and time. */
    String file(int community) {
        String[] times = IntStream.rangeClosed(0, intervals)
                .mapToObj(k -> FIRST.plus(STEP.multipliedBy(k)).toString().replace(":00Z", "Z"))
                .toArray(String[]::new);
        StringBuilder text = new StringBuilder("prosumer,start,end,import_kwh,export_kwh\n");
        for (int member : membersOf(community)) {
            String id = memberId(member);
            for (int k = 0; k < intervals; k++) {
                int netWh = netWh(member, k);
                text.append(id).append(',').append(times[k]).append(',').append(times[k + 1]);
                appendKwh(text, Math.max(-netWh, 0));
                appendKwh(text, Math.max(netWh, 0));
                text.append('\n');
            }
        }
        return text.toString();
    }

    static JsonNode upload(WamApi wam, int community, String file) {
        return wam.send(
                "/communities/" + communityId(community) + "/readings/file",
                request -> request.header("Content-Type", "text/csv")
                        .POST(HttpRequest.BodyPublishers.ofByteArray(file.getBytes(StandardCharsets.UTF_8))));
    }

    /** A member's export less its import, over all intervals. */
    double netKwh(int member) {
        return IntStream.range(0, intervals).mapToLong(k -> netWh(member, k)).sum() / 1000.0;
    }

    private int netWh(int member, int interval) {
        double sun = Math.max(0, -Math.cos(2 * Math.PI * (interval % PER_DAY) / PER_DAY));
        boolean roof = member % 10 < (isSunny(member / membersEach) ? 6 : 1);
        double solarWh = roof ? 1200 * sun * (0.3 + 0.7 * noise(-1, interval / PER_DAY)) : 0;
        return (int) (solarWh - 40 - 200 * noise(member, interval));
    }

    private static boolean isSunny(int community) {
        return community % 2 == 0;
    }

    /** From 0 to 1, and the same for the same arguments. */
    private static double noise(int member, int step) {
        return new SplittableRandom(((long) member << 32) + step).nextDouble();
    }

    private static void appendKwh(StringBuilder text, int wh) {
        text.append(',')
                .append(wh / 1000)
                .append('.')
                .append(wh / 100 % 10)
                .append(wh / 10 % 10)
                .append(wh % 10);
    }
}

package org.commonwatt.wam.settlement;

import static java.util.stream.Collectors.groupingBy;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.commonwatt.meter.internal.Channel;
import org.commonwatt.meter.internal.MeterFile.Owner;
import org.commonwatt.meter.internal.MeterReading;
import org.commonwatt.wam.settlement.ReadingUpload.Checker;
import org.commonwatt.wam.settlement.ReadingUpload.Member;

/** Decides whose an upload's readings are: a metering point's, or those of a member that has no point at their time. */
final class ReadingOwners {
    private final String community;
    private final List<HeldPoint> held;
    private final Map<String, List<HeldPoint>> byPoint;
    private final Map<String, List<HeldPoint>> byMember;
    private final Predicate<String> isMember;
    private final Predicate<String> wasMember;
    private final Function<String, Owner> stated;
    private final boolean skipUnknown;

    /**
     * An upload's readings by whose they are.
     *
     * @param notes of what was left out
     */
    record Sorted(List<Member> members, List<Member> points, List<String> notes) {
        int size() {
            return members.stream().mapToInt(one -> one.readings().size()).sum()
                    + points.stream().mapToInt(one -> one.readings().size()).sum();
        }
    }

    /** {@code stated} gives what the upload says of one of its ids. */
    ReadingOwners(
            String community,
            List<HeldPoint> held,
            Predicate<String> isMember,
            Predicate<String> wasMember,
            Function<String, Owner> stated,
            boolean skipUnknown) {
        this.community = community;
        this.held = held;
        byPoint = held.stream().collect(groupingBy(HeldPoint::point));
        byMember = held.stream().collect(groupingBy(HeldPoint::prosumer));
        this.isMember = isMember;
        this.wasMember = wasMember;
        this.stated = stated;
        this.skipUnknown = skipUnknown;
    }

    List<HeldPoint> held() {
        return held;
    }

    /** Why an id may not send readings, if it may not. */
    Optional<String> refusal(String id) {
        return skipUnknown ? Optional.empty() : unknown(id);
    }

    Sorted sort(ReadingUpload upload) {
        List<Member> members = new ArrayList<>();
        List<String> notes = new ArrayList<>();
        Checker toMembers = new Checker(id -> Optional.empty());
        Checker toPoints = new Checker(id -> Optional.empty());
        for (Member sent : upload.members()) {
            Optional<String> unknown = skipUnknown ? unknown(sent.id()) : Optional.empty();
            Owner owner = stated.apply(sent.id());
            String point = pointOf(sent.id(), owner);
            if (unknown.isPresent()) {
                notes.add("Left out: " + unknown.get() + ".");
            } else if (byPoint.containsKey(point)) {
                ofPoint(sent, point, owner, toPoints, notes);
            } else if (byMember.containsKey(sent.id())) {
                ofMember(sent, owner, toMembers, toPoints);
            } else {
                members.add(sent);
            }
        }
        List<Member> points = toPoints.members();
        members.addAll(toMembers.members());
        return new Sorted(members, points, notes);
    }

    private Optional<String> unknown(String id) {
        Owner owner = stated.apply(id);
        String point = pointOf(id, owner);
        if (byPoint.containsKey(point)
                || ((owner.point() == null || owner.alone()) && (isMember.test(id) || wasMember.test(id)))) {
            return Optional.empty();
        }
        String of = " of community '" + community + "'";
        return Optional.of(
                owner.point() != null && (owner.prosumer() == null || !owner.alone())
                        ? notRegistered(point)
                        : "'" + id + "' is not a member" + of
                                + (held.isEmpty() ? "" : ", nor one of its metering points"));
    }

    private String notRegistered(String point) {
        return "metering point '" + point + "' is no member's in community '" + community + "'"
                + (skipUnknown ? "" : "; add it with 'member point add', or give --skip-unknown");
    }

    private static String pointOf(String id, Owner owner) {
        return owner.point() != null ? owner.point() : id;
    }

    private void ofPoint(Member sent, String point, Owner owner, Checker toPoints, List<String> notes) {
        List<HeldPoint> holders = byPoint.getOrDefault(point, List.of());
        if (owner.point() == null
                && holders.stream().noneMatch(one -> one.prosumer().equals(point))
                && isMember.test(point)) {
            toPoints.refuse(sent.place().apply(0), "'" + point + "' is a member, and another member's metering point");
            return;
        }
        int leftOut = 0;
        for (int k = 0; k < sent.readings().size(); k++) {
            MeterReading reading = sent.readings().get(k);
            List<HeldPoint> now = during(holders, reading);
            if (now.isEmpty() && skipUnknown) {
                leftOut++;
                continue;
            }
            Optional<String> fault = misfit(reading, now, owner);
            if (fault.isPresent()) {
                toPoints.refuse(sent.place().apply(k), "metering point '" + point + "' " + fault.get());
                return;
            }
            toPoints.add(k, reading.as(point, channel -> true), sent.place());
        }
        if (leftOut > 0) {
            notes.add("Left out: " + leftOut + " readings of metering point '" + point
                    + "' from times at which it is no member's.");
        }
    }

    private static Optional<String> misfit(MeterReading reading, List<HeldPoint> holders, Owner owner) {
        if (holders.isEmpty()) {
            return Optional.of("is no member's at " + Instant.ofEpochSecond(reading.start())
                    + "; change its dates, or give --skip-unknown");
        }
        if (owner.point() != null
                && owner.prosumer() != null
                && holders.stream().noneMatch(one -> one.prosumer().equals(owner.prosumer()))) {
            return Optional.of("is that of '" + holders.get(0).prosumer() + "' at "
                    + Instant.ofEpochSecond(reading.start()) + ", not of '" + owner.prosumer() + "'");
        }
        for (Channel channel : Channel.ALL) {
            if (reading.microKwh(channel) > 0 && holders.stream().noneMatch(one -> one.measures(channel))) {
                return Optional.of("has " + channel.words() + " here, but is entered as measuring only "
                        + holders.get(0).direction());
            }
        }
        return Optional.empty();
    }

    /** A value that names only its member goes to the one point that measures its direction. */
    private void ofMember(Member sent, Owner owner, Checker toMembers, Checker toPoints) {
        List<HeldPoint> own = byMember.getOrDefault(sent.id(), List.of());
        for (int k = 0; k < sent.readings().size(); k++) {
            MeterReading reading = sent.readings().get(k);
            List<HeldPoint> now = during(own, reading);
            if (now.isEmpty()) {
                toMembers.add(k, reading, sent.place());
                continue;
            }
            Optional<String> fault =
                    owner.point() != null ? Optional.of(notRegistered(owner.point())) : unclear(reading, now);
            if (fault.isPresent()) {
                toPoints.refuse(sent.place().apply(k), fault.get());
                return;
            }
            for (HeldPoint point : now) {
                if (Channel.ALL.stream().anyMatch(channel -> point.measures(channel) && reading.has(channel))) {
                    toPoints.add(k, reading.as(point.point(), point::measures), sent.place());
                }
            }
        }
    }

    private static Optional<String> unclear(MeterReading reading, List<HeldPoint> own) {
        for (Channel channel : Channel.ALL) {
            List<HeldPoint> measuring =
                    own.stream().filter(point -> point.measures(channel)).toList();
            if (reading.has(channel) && measuring.size() > 1) {
                return Optional.of("'" + reading.prosumer() + "' has several metering points for its " + channel.words()
                        + "; give the id of one in place of the member's: "
                        + measuring.stream().map(HeldPoint::point).collect(Collectors.joining("', '", "'", "'")));
            }
            if (reading.microKwh(channel) > 0 && measuring.isEmpty()) {
                return Optional.of("no metering point of '" + reading.prosumer() + "' measures its " + channel.words());
            }
        }
        return Optional.empty();
    }

    private static List<HeldPoint> during(List<HeldPoint> points, MeterReading reading) {
        return points.stream()
                .filter(one -> one.overlaps(reading.start(), reading.end()))
                .toList();
    }
}

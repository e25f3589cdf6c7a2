-- Billing on a dated basis, and a compact ledger. The rows of ledger_entry and posting stay, and count as before.

drop view member_settlement;
drop view member_interval;

-- A row replaces all earlier ones for the intervals that start at or after valid_from.
create table basis_rule (
    id              bigint generated always as identity primary key,
    valid_from      timestamptz not null,
    basis           text        not null,
    shortfall_price double precision,
    surplus_price   double precision,
    import_price    double precision,
    export_price    double precision
);

-- An interval that the ledger covers, with the basis and prices that it keeps.
create table billed_interval (
    id              bigint generated always as identity primary key,
    interval_start  timestamptz not null,
    interval_end    timestamptz not null check (interval_end > interval_start),
    -- Null if it is shared by its meters alone.
    clearing_id     bigint unique references settlement,
    currency        text        not null,
    basis           text        not null,
    shortfall_price double precision,
    surplus_price   double precision,
    import_price    double precision,
    export_price    double precision,
    -- Whether its first entries are in ledger_entry and posting.
    has_postings    boolean     not null default false
);
create index on billed_interval (interval_start);
insert into billed_interval (interval_start, interval_end, clearing_id, currency, basis, has_postings)
select interval_start, interval_end, id, currency, 'AWARDED', true
from settlement join clearing on id = clearing_id order by id;

-- Its entries have been reversed, and its time is free again.
create table withdrawal (
    interval_id bigint primary key references billed_interval
);

create view interval_in_force as
select * from billed_interval i where not exists (select from withdrawal where interval_id = i.id);

-- Each time that an interval was billed on its readings. The newest counts.
create table meter_settlement (
    interval_id      bigint  not null references billed_interval,
    record_seq       bigint  not null references audit_record,
    missing_readings integer not null,
    primary key (interval_id, record_seq)
);

-- A ledger entry. Its ids go on from those of ledger_entry.
create table booking (
    id          bigint generated always as identity primary key,
    interval_id bigint      not null references billed_interval,
    kind        text        not null,
    booked_at   timestamptz not null,
    unique (interval_id, id)
);
select setval(pg_get_serial_sequence('booking', 'id'), max(id)) from ledger_entry having count(*) > 0;

-- Members of one community, in order. Membership seldom changes, so entries share these rows.
create table roster (
    id        bigint generated always as identity primary key,
    hash      text   not null unique,
    community text   not null,
    prosumers text[] not null
);
create index on roster (community);

create function array_total(bigint[]) returns numeric language sql immutable parallel safe
as 'select coalesce(sum(x), 0) from unnest($1) x';

-- What an entry adds for one community or, with none, for the market's own accounts.
create table booking_part (
    booking_id        bigint not null,
    interval_id       bigint not null,
    roster_id         bigint references roster,
    community         text,
    -- The members' money, in millionths. A positive amount is owed to the account's holder.
    member_total      numeric generated always as
        (array_total(bought || sold || payback || undelivered || utility || deviation) + array_total(charges)) stored,
    -- One element for each member of the roster, in millionths. An array that would be all zero is null.
    import_kwh        bigint[],
    export_kwh        bigint[],
    rest_kwh          bigint[],
    bought            bigint[],
    sold              bigint[],
    payback           bigint[],
    undelivered       bigint[],
    utility           bigint[],
    deviation         bigint[],
    -- One such array for each charge.
    charges           bigint[][],
    charge_names      text[],
    charge_recipients text[],
    -- For statements; these move no money. on_meter adds up to 1 while a member is billed on its readings.
    awarded_kwh       bigint[],
    alone             bigint[],
    on_meter          bigint[],
    -- Each member's tariff, or one for all. The newest entry's holds, and null is no retailer.
    buy_prices        double precision[],
    sell_prices       double precision[],
    -- The postings to every other account, one element each.
    accounts          text[]    not null,
    items             text[]    not null,
    for_charges       text[]    not null,
    recipients        text[]    not null,
    energies_kwh      numeric[] not null,
    amounts           numeric[] not null,
    foreign key (interval_id, booking_id) references booking (interval_id, id),
    check (roster_id is not null or member_total = 0),
    check (cardinality(accounts) = cardinality(amounts))
);
create index on booking_part (interval_id, community);
create index on booking_part (roster_id, interval_id) where roster_id is not null;

-- An entry's parts come in one statement.
create function refuse_unbalanced_booking() returns trigger language plpgsql as $$
begin
    if exists (select from added group by booking_id
               having sum(member_total + 1000000 * (select coalesce(sum(x), 0) from unnest(amounts) x)) <> 0) then
        raise exception 'the parts of a ledger entry must sum to zero' using errcode = 'check_violation';
    end if;
    return null;
end $$;
create trigger balanced after insert on booking_part referencing new table as added
    for each statement execute function refuse_unbalanced_booking();

do $$
declare
    name text;
begin
    foreach name in array array ['basis_rule', 'billed_interval', 'withdrawal', 'meter_settlement', 'booking', 'roster',
        'booking_part'] loop
        execute format('create trigger append_only before update or delete or truncate on %I
                        for each statement execute function refuse_change()', name);
    end loop;
end $$;

-- Readings come after delivery, by when a member may have left.
create table former_member (
    community        text        not null,
    prosumer         text        not null,
    max_share_kw     double precision,
    left_at          timestamptz not null,
    registry_version bigint      not null,
    primary key (community, prosumer)
);

-- The work queue: within one UTC day, the intervals that start in [starts_from, starts_to) need another look.
create table due_day (
    day         bigint primary key,
    starts_from timestamptz not null,
    starts_to   timestamptz not null,
    -- The periods that an operator asked to settle without their missing readings.
    forced      tstzrange[] not null,
    -- Each mark puts due_at off, but not beyond latest_at.
    marks       bigint      not null default 1,
    due_at      timestamptz not null,
    latest_at   timestamptz not null,
    -- Only the holder of the claim may book this day.
    claim       text,
    claimed_at  timestamptz
);

-- An interval that waits for readings or, if blocked, cannot be billed as it stands.
create table open_interval (
    interval_start   timestamptz primary key,
    interval_end     timestamptz not null,
    blocked          boolean     not null,
    forced           boolean     not null,
    reason           text        not null,
    -- The registry as it was when that was found.
    registry_version bigint      not null,
    -- Set if it is the awards of this clearing that cannot be booked.
    clearing_id      bigint
);

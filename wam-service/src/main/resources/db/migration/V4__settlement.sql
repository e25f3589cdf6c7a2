-- Money. The ledger is double-entry and append-only; amounts and energies are exact, to six decimals.

-- Who keeps the margin and the rent, for clearings opened from from_clearing on.
create table payback_rule (
    id            bigint generated always as identity primary key,
    from_clearing bigint not null,
    margin        text   not null,
    rent          text   not null
);

-- One row for each clearing that has been booked.
create table settlement (
    clearing_id bigint primary key references outcome,
    currency    text not null
);

create table ledger_entry (
    id          bigint generated always as identity primary key,
    clearing_id bigint      not null references settlement,
    -- market: the awards. meter: the first readings. correction: readings that came later.
    kind        text        not null,
    booked_at   timestamptz not null
);
create index on ledger_entry (clearing_id);

-- A positive amount is owed to the account's holder.
create table posting (
    entry_id    bigint         not null,
    clearing_id bigint         not null,
    account     text           not null,
    item        text           not null,
    community   text,
    prosumer    text,
    energy_kwh  numeric(38, 6) not null,
    amount      numeric(38, 6) not null
);
create index on posting (clearing_id, community);
create index on posting (community, prosumer, clearing_id);

-- An entry's postings come in one statement, so this one check a statement also stands in for a foreign key a row.
create function refuse_unbalanced() returns trigger language plpgsql as $$
begin
    if exists (select from (select entry_id, clearing_id, sum(amount) as total from added group by 1, 2) a
               left join ledger_entry e on e.id = a.entry_id and e.clearing_id = a.clearing_id
               where total <> 0 or e.id is null) then
        raise exception 'postings must belong to a ledger entry and sum to zero' using errcode = 'check_violation';
    end if;
    return null;
end $$;
create trigger balanced after insert on posting referencing new table as added
    for each statement execute function refuse_unbalanced();

do $$
declare
    name text;
begin
    foreach name in array array ['payback_rule', 'settlement', 'ledger_entry', 'posting'] loop
        execute format('create trigger append_only before update or delete or truncate on %I
                        for each statement execute function refuse_change()', name);
    end loop;
end $$;

-- One direction of one meter over at most an hour. A corrected reading is kept, and marked.
create table meter_reading (
    id            bigint generated always as identity primary key,
    community     text           not null,
    prosumer      text           not null,
    is_export     boolean        not null,
    starts_at     timestamptz    not null,
    ends_at       timestamptz    not null check (ends_at > starts_at and ends_at <= starts_at + interval '1 hour'),
    kwh           numeric(38, 6) not null check (kwh >= 0),
    received_at   timestamptz    not null,
    superseded_at timestamptz
);
create unique index on meter_reading (community, prosumer, starts_at, is_export) where superseded_at is null;
create index on meter_reading (ends_at);

-- Each member of each booked clearing, with its metered net export. That is null unless readings cover the whole
-- interval in both directions. A reading that reaches past the interval counts by its share of the time.
create view member_interval as
select p.clearing_id, c.interval_start, c.interval_end, p.community, p.prosumer, o.buy_price, o.sell_price,
       p.energy_kwh as awarded_kwh, m.metered_kwh, m.apportioned
from posting p
         join clearing c on c.id = p.clearing_id
         join outcome o on o.clearing_id = p.clearing_id,
     lateral (select case when sum(inside) = 2 * extract(epoch from c.interval_end - c.interval_start)
                          then round(sum(net_kwh * inside / whole), 6) end as metered_kwh,
                     coalesce(bool_or(inside < whole), false)              as apportioned
              from (select case when r.is_export then r.kwh else -r.kwh end as net_kwh,
                           extract(epoch from r.ends_at - r.starts_at)      as whole,
                           extract(epoch from least(r.ends_at, c.interval_end)
                                              - greatest(r.starts_at, c.interval_start)) as inside
                    from meter_reading r
                    where r.community = p.community and r.prosumer = p.prosumer and r.superseded_at is null
                      and r.starts_at > c.interval_start - interval '1 hour' and r.starts_at < c.interval_end
                      and r.ends_at > c.interval_start) parts) m
where p.account = 'member' and p.item = 'sharing';

-- The same, with what has been booked for it.
create view member_settlement as
select i.*, b.*
from member_interval i,
     lateral (select coalesce(sum(amount) filter (where item = 'sharing'), 0)     as sharing,
                     coalesce(sum(amount) filter (where item = 'payback'), 0)     as payback,
                     coalesce(sum(amount) filter (where item = 'utility'), 0)     as utility,
                     coalesce(sum(energy_kwh) filter (where item = 'utility'), 0) as utility_kwh,
                     count(*) filter (where item = 'utility')                     as utility_postings
              from posting p
              where p.community = i.community and p.prosumer = i.prosumer and p.clearing_id = i.clearing_id) b;

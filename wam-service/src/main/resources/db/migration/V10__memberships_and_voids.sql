-- Whose history an id's is, and what an operator has taken back.

-- One row each time that an id joins a community.
create table membership (
    id            bigint generated always as identity primary key,
    prosumer      text        not null,
    community     text        not null,
    -- Counts the households that have held this id. One that moves or comes back keeps its number.
    household     integer     not null,
    -- Whether the id was another household's until now.
    takes_over    boolean     not null,
    joined_at     timestamptz not null,
    -- The last clearing that had begun by then.
    last_clearing bigint      not null
);
create index on membership (prosumer, id);
create index on membership (prosumer, last_clearing) where takes_over;

-- The log does not say who came back, so each earlier joining counts as a new household.
with saved as materialized (
    select seq, at, record::json -> 'body' -> 'details' as details from audit_record
    where type = 'change' and record ~ '"body":\{("by":\d+,)?"action":"save-members"'),
joined as (
    select seq, at, prosumer, details ->> 'community' as community,
           row_number() over (partition by prosumer order by seq) as household
    from saved, json_array_elements_text(details -> 'added') as prosumer)
insert into membership (prosumer, community, household, takes_over, joined_at, last_clearing)
select prosumer, community, household, household > 1, at,
       case when household = 1 then 0
            else (select coalesce(max(clearing_id), 0) from attempt where record_seq < seq) end
from joined order by seq;

alter table clearing add column rehearsal boolean not null default false;

-- The clearing stays on record, and no longer counts.
create table voiding (
    clearing_id bigint primary key references outcome,
    reason      text   not null,
    record_seq  bigint not null references audit_record
);

create view clearing_in_force as
select * from clearing c where not exists (select from voiding where clearing_id = c.id);

-- The time that each clearing in force takes up. A row of clearing never changes, so it cannot give its time back.
create table clearing_time (
    clearing_id bigint primary key references clearing,
    during      tstzrange not null,
    exclude using gist (during with &&)
);
insert into clearing_time select id, tstzrange(interval_start, interval_end) from clearing;
alter table clearing drop constraint clearing_interval_start_key, drop constraint clearing_tstzrange_excl;
create index on clearing (interval_start);

create function take_time() returns trigger language plpgsql security definer set search_path from current as $$
begin
    insert into clearing_time values (new.id, tstzrange(new.interval_start, new.interval_end));
    return null;
end $$;
create trigger take_time after insert on clearing for each row execute function take_time();

create function free_time() returns trigger language plpgsql security definer set search_path from current as $$
begin
    delete from clearing_time where clearing_id = new.clearing_id;
    return null;
end $$;
create trigger free_time after insert on voiding for each row execute function free_time();

-- Prices that take the place of those that a clearing was run with. The newest count.
create table repricing (
    id          bigint generated always as identity primary key,
    clearing_id bigint not null references settlement,
    -- JSON: the utility, each member's tariff and the charges.
    prices      text   not null
);
create index on repricing (clearing_id, id);

do $$
declare
    name text;
begin
    foreach name in array array ['membership', 'voiding', 'repricing'] loop
        execute format('create trigger append_only before update or delete or truncate on %I
                        for each statement execute function refuse_change()', name);
    end loop;
end $$;

-- What happened. Rows are only ever added. The audit log holds every fact; the other tables index it.

create table clearing (
    id              bigint generated always as identity primary key,
    interval_start  timestamptz not null unique,
    interval_end    timestamptz not null check (interval_end > interval_start),
    on_demand       boolean     not null,
    idempotency_key text unique,
    opened_at       timestamptz not null,
    deadline        timestamptz not null,
    exclude using gist (tstzrange(interval_start, interval_end) with &&)
);

create table audit_record (
    seq         bigint primary key,
    at          timestamptz not null,
    type        text        not null,
    clearing_id bigint references clearing,
    hash        text        not null,
    -- Text, not jsonb: these very bytes are what the hash covers.
    record      text        not null
);
create index on audit_record (clearing_id);

create table attempt (
    clearing_id bigint  not null references clearing,
    number      integer not null,
    record_seq  bigint  not null references audit_record,
    primary key (clearing_id, number)
);

create table round (
    clearing_id        bigint           not null,
    attempt            integer          not null,
    number             integer          not null,
    exchanges          integer          not null,
    balance_price      double precision not null,
    imbalance_kw       double precision not null,
    overload_kw        double precision not null,
    slack_kw           double precision not null,
    community_error_kw double precision not null,
    record_seq         bigint           not null references audit_record,
    primary key (clearing_id, attempt, number),
    foreign key (clearing_id, attempt) references attempt
);

create view round_community as
select r.clearing_id, r.attempt, r.number as round,
       reply ->> 'community'                                     as community,
       (body -> 'basePrices' ->> (k - 1)::int)::double precision as base_price,
       (reply ->> 'sharingPrice')::double precision              as sharing_price,
       (reply ->> 'exportKw')::double precision                  as net_export_kw,
       (reply ->> 'exchanges')::integer                          as exchanges
from round r
         join audit_record a on a.seq = r.record_seq,
     lateral (select a.record::jsonb -> 'body' as body offset 0) b,
     jsonb_array_elements(body -> 'replies') with ordinality as replies (reply, k);

create table outcome (
    clearing_id      bigint primary key references clearing,
    attempt          integer          not null,
    status           text             not null,
    reason           text,
    rounds           integer          not null,
    exchanges        integer          not null,
    clearing_seconds double precision not null,
    finished_at      timestamptz      not null,
    balance_price    double precision,
    buy_price        double precision,
    sell_price       double precision,
    -- The outcome's record. Its signature is the next.
    record_seq       bigint           not null references audit_record
);

-- Awards are arrays here: one row a community is far cheaper to write and keep than one a home. See the view below.
create table community_outcome (
    clearing_id   bigint             not null references outcome deferrable initially deferred,
    community     text               not null,
    position      integer            not null,
    base_price    double precision   not null,
    sharing_price double precision   not null,
    net_export_kw double precision   not null,
    prosumers     text[]             not null,
    shared_kw     double precision[] not null,
    salt          text               not null,
    awards_root   text               not null,
    primary key (clearing_id, community)
);

create view award as
select clearing_id, community, a.prosumer, a.shared_kw, sharing_price
from community_outcome, unnest(prosumers, shared_kw) as a (prosumer, shared_kw);

create table exclusion (
    clearing_id  bigint  not null references outcome deferrable initially deferred,
    position     integer not null,
    community    text    not null,
    prosumer     text,
    reason       text    not null,
    detail       text    not null,
    standing_bid boolean not null,
    primary key (clearing_id, position)
);

-- A leader that stalled and woke up still holds its old attempt's number, and can write nothing under it.
create function refuse_stale_attempt() returns trigger language plpgsql as $$
begin
    if new.attempt <> coalesce((select max(number) from attempt where clearing_id = new.clearing_id), 0)
        or exists (select from outcome where clearing_id = new.clearing_id) then
        raise exception 'attempt % of clearing % has been superseded', new.attempt, new.clearing_id
            using errcode = 'check_violation';
    end if;
    return new;
end $$;
create trigger fence before insert on round for each row execute function refuse_stale_attempt();
create trigger fence before insert on outcome for each row execute function refuse_stale_attempt();

create function refuse_after_outcome() returns trigger language plpgsql as $$
begin
    if exists (select from outcome where clearing_id = new.clearing_id) then
        raise exception 'clearing % has its outcome already', new.clearing_id using errcode = 'check_violation';
    end if;
    return new;
end $$;
create trigger fence before insert on attempt for each row execute function refuse_after_outcome();
create trigger fence before insert on community_outcome for each row execute function refuse_after_outcome();
create trigger fence before insert on exclusion for each row execute function refuse_after_outcome();

create function refuse_change() returns trigger language plpgsql as $$
begin
    raise exception '% is append-only: % is refused', tg_table_name, tg_op using errcode = 'insufficient_privilege';
end $$;

do $$
declare
    name text;
begin
    foreach name in array array ['clearing', 'audit_record', 'attempt', 'round', 'outcome', 'community_outcome', 'exclusion'] loop
        execute format('create trigger append_only before update or delete or truncate on %I
                        for each statement execute function refuse_change()', name);
    end loop;
end $$;

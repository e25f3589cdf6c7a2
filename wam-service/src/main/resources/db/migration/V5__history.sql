-- What lists and series need of each cleared outcome, so that they never open the audit log.

create table outcome_totals (
    clearing_id       bigint primary key references outcome deferrable initially deferred,
    -- The energy that members sold, which is also what members bought.
    shared_kwh        double precision not null,
    min_sharing_price double precision,
    max_sharing_price double precision,
    congested         integer          not null
);

-- The lines of a network, in order. Networks seldom change, so clearings share these rows.
create table line_set (
    hash     text primary key,
    from_bus text[] not null,
    to_bus   text[] not null
);

create table outcome_lines (
    clearing_id       bigint primary key references outcome deferrable initially deferred,
    line_set          text               not null references line_set,
    flows_kw          double precision[] not null,
    congestion_prices double precision[] not null,
    -- Null for no limit.
    limits_kw         double precision[] not null
);

create index on community_outcome (community, clearing_id);
create index on exclusion (community, clearing_id);

do $$
declare
    name text;
begin
    foreach name in array array ['outcome_totals', 'line_set', 'outcome_lines'] loop
        execute format('create trigger append_only before update or delete or truncate on %I
                        for each statement execute function refuse_change()', name);
    end loop;
end $$;

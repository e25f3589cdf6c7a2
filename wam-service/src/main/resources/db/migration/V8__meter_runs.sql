-- Meter readings, in arrays. A month of quarter hours is 62 rows for a member, where a row for each value is 5,952.

-- Values of one channel of one meter that came together, follow one another without a gap, last equally long and start
-- on one day. A corrected value is kept, and marked.
create table meter_run (
    id            bigint generated always as identity primary key,
    starts_at     timestamptz not null,
    ends_at       timestamptz not null,
    received_at   timestamptz not null,
    -- In UTC, counted from 1970-01-01.
    day           integer     not null check (day = floor(extract(epoch from starts_at) / 86400)),
    community     text        not null,
    prosumer      text        not null,
    channel       text        not null check (channel in ('IMPORT', 'EXPORT', 'SHARED_IMPORT', 'SHARED_EXPORT')),
    -- Millionths of a kWh.
    micro_kwh     bigint[]    not null check (cardinality(micro_kwh) > 0 and (0 <= all (micro_kwh)) is true),
    -- Null until a value is corrected. Then it has an element for each value, which is null for those in force.
    superseded_at timestamptz[] check (cardinality(superseded_at) = cardinality(micro_kwh)),
    check (ends_at > starts_at and ends_at <= starts_at + cardinality(micro_kwh) * interval '1 hour')
);

insert into meter_run (starts_at, ends_at, received_at, day, community, prosumer, channel, micro_kwh, superseded_at)
select min(starts_at), max(ends_at), received_at, day, community, prosumer,
       case when is_export then 'EXPORT' else 'IMPORT' end,
       array_agg((kwh * 1000000)::bigint order by starts_at),
       case when count(superseded_at) > 0 then array_agg(superseded_at order by starts_at) end
from (select *, count(*) filter (where begins) over (partition by community, prosumer, is_export, received_at, day
                                                     order by starts_at, id) as run
      from (select *, (starts_at, ends_at - starts_at) is distinct from
                      (lag(ends_at) over alike, lag(ends_at - starts_at) over alike) as begins
            from (select *, floor(extract(epoch from starts_at) / 86400) as day from meter_reading) dated
            window alike as (partition by community, prosumer, is_export, received_at, day order by starts_at, id)) marked
     ) numbered
group by community, prosumer, is_export, received_at, day, run;

create index on meter_run (community, prosumer, day);
create index on meter_run (ends_at);

drop table meter_reading;

-- A row for each value, for people who query the database.
create view meter_value as
select community, prosumer, channel,
       to_timestamp(extract(epoch from starts_at) + (k - 1) * seconds) as starts_at,
       to_timestamp(extract(epoch from starts_at) + k * seconds)       as ends_at,
       micro_kwh[k] * 0.000001                                         as kwh,
       received_at,
       superseded_at[k]                                                as superseded_at
from meter_run,
     generate_subscripts(micro_kwh, 1) k,
     lateral (select extract(epoch from ends_at - starts_at) / cardinality(micro_kwh) as seconds) step;

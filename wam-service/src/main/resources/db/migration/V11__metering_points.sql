-- Estimated readings, metering points, and the options of each member's meter files.

-- The values of a run are all estimated, or none is.
alter table meter_run add column estimated boolean not null default false;

create or replace view meter_value as
select community, prosumer, channel,
       to_timestamp(extract(epoch from starts_at) + (k - 1) * seconds) as starts_at,
       to_timestamp(extract(epoch from starts_at) + k * seconds)       as ends_at,
       micro_kwh[k] * 0.000001                                         as kwh,
       received_at,
       superseded_at[k]                                                as superseded_at,
       estimated
from meter_run,
     generate_subscripts(micro_kwh, 1) k,
     lateral (select extract(epoch from ends_at - starts_at) / cardinality(micro_kwh) as seconds) step;

-- The time for which a metering point's readings are a member's. A point's id is personal data: it never enters the
-- audit log, and no column beside it has a check, since PostgreSQL logs the whole row that fails one.
create table metering_point (
    id         bigint generated always as identity primary key,
    point      text    not null,
    community  text    not null,
    prosumer   text    not null,
    -- As in membership: which household held the member's id, and from which joining on.
    household  integer not null,
    joining    bigint  not null,
    -- BOTH, IMPORT or EXPORT.
    direction  text    not null,
    -- Null is the beginning.
    valid_from timestamptz,
    -- Null is no end.
    valid_to   timestamptz
);
create index on metering_point (community, prosumer);
create index on metering_point (point);

-- As meter_run, for the readings of metering points. A member's rows in meter_run hold their sums.
create table point_run (
    id            bigint generated always as identity primary key,
    starts_at     timestamptz not null,
    ends_at       timestamptz not null,
    received_at   timestamptz not null,
    day           integer     not null,
    community     text        not null,
    point         text        not null,
    channel       text        not null,
    micro_kwh     bigint[]    not null,
    superseded_at timestamptz[],
    estimated     boolean     not null
);
create index on point_run (community, point, day);

-- The options with which a member's last meter file was saved, as JSON. An empty prosumer is a file for many members.
create table meter_file_options (
    community text not null,
    prosumer  text not null,
    options   text not null,
    primary key (community, prosumer)
);

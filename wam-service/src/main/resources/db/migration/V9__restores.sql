-- What lets a WAM notice that its database was restored, and carry on without reusing a clearing's id.

create table restore (
    -- The registry's version jumps to this, so that no node or cache mistakes a lost roster for the current one.
    registry_version bigint primary key,
    sign             text   not null,
    next_clearing    bigint not null,
    -- JSON, as the audit log and /api/v1/status have it.
    report           text   not null
);
create trigger append_only before update or delete or truncate on restore
    for each statement execute function refuse_change();

-- Where the rows lay when a WAM last looked. A backup carries this row to a place that it does not describe.
create table store_identity (
    id       integer primary key check (id = 1),
    origin   text not null,
    timeline text,
    files    text
);

-- A part that this role or server does not reveal is null.
create function current_store_identity(out origin text, out timeline text, out files text) language plpgsql as $$
begin
    origin := (select oid from pg_database where datname = current_database()) || '/' || to_regclass('clearing')::oid;
    begin
        origin := origin || '/' || (select system_identifier from pg_control_system());
        timeline := left(pg_walfile_name(pg_current_wal_lsn()), 8);
    exception when insufficient_privilege or undefined_function or feature_not_supported
        or object_not_in_prerequisite_state then
        null;
    end;
    begin
        -- No copy of a file keeps the time at which its inode last changed.
        files := (select extract(epoch from change)::bigint from pg_stat_file('PG_VERSION'));
    exception when insufficient_privilege or undefined_function or feature_not_supported or undefined_file then
        null;
    end;
end $$;

-- The WAM's role has no rights on sequences. This gives it one: to move forward.
create function skip_clearing_ids(next_id bigint) returns bigint
    language sql security definer set search_path from current as $$
    select setval(name, greatest(next_id, nextval(name)), false)
    from cast(pg_get_serial_sequence('clearing', 'id') as regclass) as name
$$;
revoke execute on function skip_clearing_ids from public;

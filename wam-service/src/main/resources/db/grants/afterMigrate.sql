-- Where one role migrates and another runs the WAM, gives the second what it needs and no more.

do $$
declare
    -- The spaces keep Flyway from reading the dollar signs as an escape.
    runtime text := trim($role$ ${runtime} $role$);
    item    record;
begin
    if runtime = current_user or not exists (select from pg_roles where rolname = runtime) then
        return;
    end if;
    -- Replicas start together, and two grants on one table at once would fail.
    perform pg_advisory_xact_lock(hashtext('grants'), 0);
    for item in
        select c.oid::regclass as name,
               case
                   when c.relkind = 'v' or c.relname in ('flyway_schema_history', 'clearing_time') then 'select'
                   when exists (select from pg_trigger where tgrelid = c.oid and tgname = 'append_only')
                       then 'select, insert'
                   when c.relname = 'meter_run' then 'select, insert, update (superseded_at)'
                   when c.relname = 'market' then 'select, update'
                   when c.relname = 'api_key' then 'select, insert, update'
                   else 'select, insert, update, delete'
               end as rights
        from pg_class c
                 join pg_namespace n on n.oid = c.relnamespace
        where n.nspname = current_schema and c.relkind in ('r', 'v') and pg_get_userbyid(c.relowner) = current_user
    loop
        execute format('grant %s on %s to %I', item.rights, item.name, runtime);
    end loop;
    if to_regproc('skip_clearing_ids') is not null then
        execute format('grant execute on function skip_clearing_ids to %I', runtime);
    end if;
end $$;

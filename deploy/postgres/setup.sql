-- Creates the market's database and its two roles. Run it once with psql 15 or newer, as an administrator.
\set ON_ERROR_STOP on
\getenv owner_password COMMONWATT_OWNER_PASSWORD
\getenv runtime_password COMMONWATT_RUNTIME_PASSWORD
create role commonwatt_owner login password :'owner_password';
create role commonwatt_wam login password :'runtime_password';
-- An administrator who is no superuser can give a database only to a role that it belongs to.
grant commonwatt_owner to current_user;
create database commonwatt owner commonwatt_owner encoding 'UTF8' template template0;
-- This takes away temporary tables too, which could stand in for the tables that the triggers read.
revoke all on database commonwatt from public;
grant connect on database commonwatt to commonwatt_wam;

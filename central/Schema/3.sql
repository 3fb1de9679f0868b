-- Version 3: the journal, ledgers, and search keys that follow a job's reading. A row of vprinter.jobs means what it always
-- has, so shops that know only version 1 go on shipping.

SELECT set_config('role', pg_get_userbyid(nspowner), true) FROM pg_namespace WHERE nspname = 'vprinter';

-- Compression is left to the server, which can then still hold the bytes against their hash as they arrive.
-- A row is compressed as far as it goes, and stays in one piece if it fits a page.
CREATE FUNCTION vprinter.compress(month regclass) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
  field name;
BEGIN
  FOR field IN SELECT attname FROM pg_attribute WHERE attrelid = month AND attstorage = 'x' LOOP
    EXECUTE format('ALTER TABLE %s ALTER %I SET STORAGE MAIN, ALTER %2$I SET COMPRESSION pglz', month, field);
  END LOOP;
  EXECUTE format('ALTER TABLE %s SET (toast_tuple_target = 128)', month);
END $$;
SELECT vprinter.compress(relid) FROM pg_partition_tree('vprinter.jobs') WHERE isleaf;

CREATE OR REPLACE FUNCTION vprinter.add_month(month timestamptz) RETURNS void LANGUAGE plpgsql SET timezone = 'UTC' AS $$
DECLARE
  name text := 'jobs_' || to_char(month, 'YYYY_MM');
BEGIN
  IF to_regclass('vprinter.' || name) IS NOT NULL THEN RETURN; END IF;
  IF month NOT BETWEEN '1970-01-01' AND '2199-12-01' THEN RAISE EXCEPTION 'A job is dated %', month; END IF;
  PERFORM pg_advisory_xact_lock(hashtext('vprinter.months'));
  IF EXISTS (SELECT FROM pg_tables WHERE schemaname = 'vprinter' AND tablename = name) THEN RETURN; END IF;
  EXECUTE format('CREATE TABLE vprinter.%I (LIKE vprinter.jobs)', name);
  PERFORM vprinter.compress(('vprinter.' || name)::regclass);
  EXECUTE format(
    'ALTER TABLE vprinter.jobs ATTACH PARTITION vprinter.%I FOR VALUES FROM (%L) TO (%L)', name, month, month + interval '1 month');
  EXECUTE format('CREATE TRIGGER keep BEFORE TRUNCATE ON vprinter.%I EXECUTE FUNCTION vprinter.refuse_change()', name);
END $$;

CREATE TABLE vprinter.journal (
  site text COLLATE "C",
  sequence bigint,
  is_reread boolean NOT NULL,
  entry text NOT NULL,
  previous text NOT NULL,
  hash text NOT NULL,
  PRIMARY KEY (site, sequence)
);
CREATE INDEX ON vprinter.journal (site, sequence) WHERE is_reread;
CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON vprinter.journal EXECUTE FUNCTION vprinter.refuse_change();

-- The next three tables are no part of the record. They are derived from it, apart for each version's rules of reading.

-- The jobs whose keys under these rules are known to be stored. A search reads every other job from its bytes.
CREATE TABLE vprinter.indexed (site text COLLATE "C", rules text COLLATE "C", jobs int8multirange NOT NULL, PRIMARY KEY (site, rules));

-- What a job's reading gives, where the keys that it was shipped with fall short.
CREATE TABLE vprinter.readings (
  site text COLLATE "C",
  sequence bigint,
  rules text COLLATE "C",
  time timestamptz NOT NULL,
  keys int[] NOT NULL,
  PRIMARY KEY (site, sequence, rules)
);
CREATE INDEX ON vprinter.readings USING gin (keys);

-- What reports need of each job, packed for each block of 256. A report reads every job that no ledger covers. "rules" adds to the
-- program's "version" the reread and the lesson that were followed, and a reader passes over a ledger that the journal has outdated.
CREATE TABLE vprinter.ledgers (
  site text COLLATE "C",
  version text COLLATE "C",
  block bigint,
  first bigint NOT NULL,
  last bigint NOT NULL,
  rules text NOT NULL,
  rows bytea NOT NULL CHECK (octet_length(rows) <= 1048576),
  PRIMARY KEY (site, version, block),
  CHECK (block * 256 < first AND first <= last AND last <= (block + 1) * 256)
);
CREATE INDEX ON vprinter.ledgers (site, block);

CREATE FUNCTION vprinter.unindex_ocr() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  UPDATE vprinter.indexed SET jobs = jobs - int8multirange(int8range(NEW.sequence, NEW.sequence, '[]')) WHERE site = NEW.site;
  DELETE FROM vprinter.ledgers WHERE site = NEW.site AND block = (NEW.sequence - 1) / 256 AND NEW.sequence BETWEEN first AND last;
  RETURN NULL;
END $$;
CREATE TRIGGER unindex AFTER INSERT OR UPDATE ON vprinter.ocr FOR EACH ROW WHEN (NEW.text <> '') EXECUTE FUNCTION vprinter.unindex_ocr();

-- The newest entry of a site's journal that is numbered up to "through", if it has any.
CREATE FUNCTION vprinter.journal_head(site text, through bigint) RETURNS TABLE (sequence bigint, hash text)
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
BEGIN
  PERFORM vprinter.site_head(site);
  RETURN QUERY SELECT j.sequence, j.hash FROM vprinter.journal j WHERE j.site = journal_head.site AND j.sequence <= through
    ORDER BY j.sequence DESC LIMIT 1;
END $$;

-- Appends entries to the journal whose head the shop names, or nothing. Numbers that it skips stay missing for good.
CREATE FUNCTION vprinter.ship_journal(site text, held_hash text, sequences bigint[], entries text[], previous text[], hashes text[])
RETURNS void LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
DECLARE
  last bigint;
  last_hash text;
  sent record;
  facts jsonb;
  is_reread boolean;
  reread int8multirange;
BEGIN
  SELECT coalesce(max(h.sequence), 0), coalesce(max(h.hash), repeat('0', 64)) INTO last, last_hash
    FROM vprinter.journal_head(site, 9223372036854775807) h;
  IF held_hash IS DISTINCT FROM last_hash THEN
    RAISE EXCEPTION 'FORK: the journal of site % does not follow entry %, which the centre holds', site, last USING ERRCODE = 'VP001';
  END IF;
  FOR sent IN SELECT * FROM unnest(sequences, entries, previous, hashes) AS u(sequence, entry, previous, hash) LOOP
    IF (sent.sequence > last + 1 OR (sent.sequence, sent.previous) = (last + 1, last_hash)) IS NOT TRUE THEN
      RAISE EXCEPTION 'FORK: journal entry % of site % does not follow entry %', sent.sequence, site, last USING ERRCODE = 'VP001';
    END IF;
    IF (sent.hash = encode(sha256(convert_to(sent.previous || encode(sha256(convert_to(sent.entry, 'UTF8')), 'hex'), 'UTF8')), 'hex')
      AND starts_with(sent.entry, '{"sequence":' || sent.sequence || ',')) IS NOT TRUE THEN
      RAISE EXCEPTION 'FORK: journal entry % of site % does not match its hash', sent.sequence, site USING ERRCODE = 'VP001';
    END IF;
    -- PostgreSQL has no NUL in text.
    facts := replace(sent.entry, E'\\u0000', E'\\u0020')::jsonb;
    is_reread := facts ->> 'kind' = 'reread';
    INSERT INTO vprinter.journal VALUES (site, sent.sequence, is_reread, sent.entry, sent.previous, sent.hash);
    IF is_reread THEN
      -- An order whose ranges are not written plainly is taken to name every job.
      reread := '{(,)}';
      IF (facts -> 'ranges')::text ~ '^\[(\[[0-9]{1,18}, [0-9]{1,18}\](, )?)+\]$' THEN
        SELECT range_agg(int8range((r ->> 0)::bigint, greatest((r ->> 0)::bigint, (r ->> 1)::bigint), '[]')) INTO reread
          FROM jsonb_array_elements(facts -> 'ranges') r;
      END IF;
      UPDATE vprinter.indexed i SET jobs = i.jobs - reread WHERE i.site = ship_journal.site;
    END IF;
    last := sent.sequence;
    last_hash := sent.hash;
  END LOOP;
END $$;

-- The runs of each site's jobs that are not indexed under some rules. It needs the right to read.
CREATE FUNCTION vprinter.unindexed(rules text) RETURNS TABLE (site text, first bigint, last bigint) LANGUAGE sql STABLE ROWS 10 AS $$
  SELECT s.name, lower(run), upper(run) - 1
  FROM vprinter.sites s LEFT JOIN vprinter.indexed i ON i.site = s.name AND i.rules = $1,
    unnest(int8multirange(int8range(s.first, greatest(s.first, s.sequence + 1))) - coalesce(i.jobs, '{}')) run
$$;

CREATE FUNCTION vprinter.site_unindexed(site text, rules text) RETURNS TABLE (first bigint, last bigint)
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
BEGIN
  PERFORM vprinter.site_head(site);
  RETURN QUERY SELECT u.first, u.last FROM vprinter.unindexed(rules) u WHERE u.site = site_unindexed.site ORDER BY 1;
END $$;

-- Takes readings that were made knowing the site's rereads up to entry "reread". It takes none if that is not the latest,
-- and passes over a job whose OCR text was not seen. The site's lock keeps both from arriving meanwhile.
-- A reading without keys says that those shipped with the job are right.
CREATE FUNCTION vprinter.index_jobs(site text, rules text, reread bigint, readings jsonb) RETURNS boolean
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
DECLARE
  head vprinter.sites := vprinter.site_head(site);
BEGIN
  IF reread IS DISTINCT FROM (SELECT coalesce(max(j.sequence), 0) FROM vprinter.journal j WHERE j.site = head.name AND j.is_reread) THEN
    RETURN false;
  END IF;
  WITH sent AS MATERIALIZED (
    SELECT r.* FROM jsonb_to_recordset(readings) AS r(sequence bigint, "hasOcr" boolean, keys int[])
    WHERE r.sequence BETWEEN head.first AND head.sequence AND (r."hasOcr"
      OR (SELECT o.text = '' FROM vprinter.ocr o WHERE o.site = head.name AND o.sequence = r.sequence) IS NOT FALSE)
  ), stored AS (
    INSERT INTO vprinter.readings
    SELECT head.name, r.sequence, index_jobs.rules, j.time, r.keys
    FROM sent r, LATERAL (SELECT j.time, j.keys FROM vprinter.jobs j WHERE j.site = head.name AND j.sequence = r.sequence LIMIT 1) j
    WHERE r.keys IS NOT NULL AND NOT j.keys @> r.keys
      AND (SELECT o.keys @> r.keys FROM vprinter.ocr o WHERE o.site = head.name AND o.sequence = r.sequence) IS NOT TRUE
    ON CONFLICT ON CONSTRAINT readings_pkey DO UPDATE SET time = excluded.time, keys = excluded.keys
  )
  INSERT INTO vprinter.indexed AS i
  SELECT head.name, index_jobs.rules, coalesce(range_agg(int8range(r.sequence, r.sequence, '[]')), '{}') FROM sent r
  ON CONFLICT ON CONSTRAINT indexed_pkey DO UPDATE SET jobs = i.jobs + excluded.jobs;
  RETURN true;
END $$;

CREATE FUNCTION vprinter.site_ledgers(site text, version text) RETURNS TABLE (block bigint, first bigint, last bigint, rules text)
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
BEGIN
  PERFORM vprinter.site_head(site);
  RETURN QUERY SELECT l.block, l.first, l.last, l.rules FROM vprinter.ledgers l
    WHERE l.site = site_ledgers.site AND l.version = site_ledgers.version ORDER BY 1;
END $$;

-- Takes a ledger if it was made from the very jobs and OCR text that are here. "seen" is the SHA-256 of each job's hash and
-- OCR text in turn. The site's lock keeps more from arriving meanwhile.
CREATE FUNCTION vprinter.store_ledger(site text, version text, first bigint, last bigint, rules text, packed bytea, seen bytea)
RETURNS void LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
DECLARE
  head vprinter.sites := vprinter.site_head(site);
  held bytea;
BEGIN
  IF (first >= head.first AND last <= head.sequence AND (first - 1) / 256 = (last - 1) / 256) IS NOT TRUE THEN RETURN; END IF;
  SELECT sha256(convert_to(string_agg(j.hash || coalesce(o.text, ''), '' ORDER BY j.sequence), 'UTF8')) INTO held
    FROM vprinter.jobs j LEFT JOIN LATERAL (
      SELECT o.text FROM vprinter.ocr o WHERE o.site = j.site AND o.sequence = j.sequence LIMIT 1) o ON true
    WHERE j.site = head.name AND j.sequence BETWEEN store_ledger.first AND store_ledger.last;
  IF (held = seen) IS NOT TRUE THEN RETURN; END IF;
  INSERT INTO vprinter.ledgers VALUES (head.name, version, (first - 1) / 256, first, last, rules, packed)
    ON CONFLICT ON CONSTRAINT ledgers_pkey
    DO UPDATE SET first = excluded.first, last = excluded.last, rules = excluded.rules, rows = excluded.rows;
END $$;

CREATE OR REPLACE FUNCTION vprinter.add_reader(role name) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
  EXECUTE format('GRANT SELECT ON vprinter.sites, vprinter.jobs, vprinter.blobs, vprinter.ocr TO %I', role);
  EXECUTE format('GRANT SELECT ON vprinter.journal, vprinter.indexed, vprinter.readings, vprinter.ledgers TO %I', role);
END $$;
SELECT vprinter.add_reader(pg_get_userbyid(acl.grantee)) FROM pg_class c, aclexplode(c.relacl) acl
  WHERE c.oid = 'vprinter.jobs'::regclass AND acl.privilege_type = 'SELECT' AND acl.grantee NOT IN (0, c.relowner);

-- An older reader would pass over the journal and its rereads in silence. Every program reads vprinter.versions first, and a
-- higher number there would stop older shops too. So reading it is refused, to roles that read and do not ship.
CREATE FUNCTION vprinter.admit_program() RETURNS boolean LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
BEGIN
  IF coalesce(current_setting('vprinter.knows', true), '') = ''
    AND has_table_privilege(session_user, 'vprinter.jobs', 'SELECT')
    AND NOT EXISTS (SELECT FROM vprinter.sites WHERE role = session_user)
    AND EXISTS (SELECT FROM vprinter.journal) THEN
    RAISE EXCEPTION 'It holds archive format 2, which this version cannot read. Upgrade VirtualPrinter';
  END IF;
  RETURN true;
END $$;
ALTER TABLE vprinter.versions ENABLE ROW LEVEL SECURITY;
CREATE POLICY admit ON vprinter.versions FOR SELECT USING (vprinter.admit_program());

REVOKE EXECUTE ON FUNCTION vprinter.compress FROM PUBLIC;

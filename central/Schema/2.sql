-- Version 2. Programs that know only version 1 go on working with it.

-- Whoever runs this, all that it makes belongs to the schema's owner, as whom the functions run.
SELECT set_config('role', pg_get_userbyid(nspowner), true) FROM pg_namespace WHERE nspname = 'vprinter';

-- A program refuses a centre whose vprinter.versions goes beyond what it knows. Versions that it need not know are listed here.
CREATE TABLE vprinter.upgrades (version int PRIMARY KEY, applied timestamptz NOT NULL DEFAULT now());
GRANT SELECT ON vprinter.upgrades TO PUBLIC;

-- A shop whose chain has forked keeps its role under a new site name.
ALTER TABLE vprinter.sites DROP CONSTRAINT sites_role_key;

-- An empty OCR result may give way to text, once.
DROP TRIGGER append_only ON vprinter.ocr;
CREATE TRIGGER append_only BEFORE DELETE OR TRUNCATE ON vprinter.ocr EXECUTE FUNCTION vprinter.refuse_change();
CREATE TRIGGER fill_once BEFORE UPDATE ON vprinter.ocr FOR EACH ROW
  WHEN (OLD.text ~ '\S' OR NEW.text !~ '\S' OR (OLD.site, OLD.sequence) <> (NEW.site, NEW.sequence))
  EXECUTE FUNCTION vprinter.refuse_change();

-- An entry's fields, or null unless every reader would take them the same way: no key twice, and each value of its type.
CREATE FUNCTION vprinter.facts(entry text) RETURNS jsonb LANGUAGE plpgsql IMMUTABLE STRICT AS $$
DECLARE
  -- PostgreSQL has no NUL in text.
  written text := replace(entry, E'\\u0000', E'\\u0020');
  facts jsonb := written::jsonb;
BEGIN
  IF jsonb_typeof(facts) <> 'object'
    OR NOT facts ?& '{sequence,time,printer,transport,sender,kind,end,length,sha256,start,profile,reading}' THEN
    RETURN NULL;
  END IF;
  IF (SELECT count(*) FROM json_object_keys(written::json)) <> (
    SELECT count(*) FROM jsonb_each(facts) WHERE CASE
      WHEN key = ANY ('{printer,transport,sender,kind,end,sha256,start,profile,reading,format}') THEN jsonb_typeof(value) = 'string'
      WHEN key = ANY ('{truncated,imageOnly,card}') THEN jsonb_typeof(value) = 'boolean'
      WHEN key = ANY ('{length,reader,cuts,pulses,beeps}') THEN value::text ~ '^[0-9]{1,9}$'
      WHEN key = 'time' THEN value::text ~ '^"[0-9]{4}-[0-9]{2}-[0-9]{2}T([01][0-9]|2[0-3])(:[0-5][0-9]){2}([.][0-9]{1,6})?Z"$'
      ELSE true END) THEN
    RETURN NULL;
  END IF;
  RETURN facts;
END $$;

-- Appends jobs that follow the site's head, or nothing. Job i has the keys up to key_ends[i + 1].
-- All of a job is held against its entry, but for its search keys, which verification checks, and the unforwarded mark.
CREATE OR REPLACE FUNCTION vprinter.ship(
  site text, first bigint, previous text, times timestamptz[], entries text[], texts text[], joined text[], findings text[],
  hashes text[], unforwarded boolean[], raws bytea[], keys int[], key_ends int[], blobs bytea[]) RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
DECLARE
  head vprinter.sites := vprinter.site_head(site);
  nul CONSTANT bytea := decode('00', 'hex');
  added bigint;
  last_added bigint;
  last_hash text;
BEGIN
  IF (first >= 1 AND previous ~ '^[0-9a-f]{64}$') IS NOT TRUE THEN
    RAISE EXCEPTION 'Jobs are numbered from 1, and each follows a SHA-256 hash';
  END IF;
  -- A site that was pruned before it joined, or has lost its first jobs, may begin at any job.
  IF (head.sequence > 0 OR first = 1) AND (first, previous) IS DISTINCT FROM (head.sequence + 1, head.hash) THEN
    RAISE EXCEPTION 'FORK: job % of site % does not follow job %, which the centre holds', first, site, head.sequence
      USING ERRCODE = 'VP001';
  END IF;
  PERFORM vprinter.add_month(m) FROM (SELECT DISTINCT date_trunc('month', t, 'UTC') m FROM unnest(times) t) months;
  INSERT INTO vprinter.blobs SELECT site, encode(sha256(b), 'hex'), b FROM unnest(blobs) b ON CONFLICT DO NOTHING;
  WITH sent AS MATERIALIZED (
    SELECT u.*, ship.first + u.n - 1 AS sequence, lag(u.hash, 1, ship.previous) OVER (ORDER BY u.n) AS previous,
      vprinter.facts(u.entry) AS facts
    FROM unnest(times, entries, texts, joined, findings, hashes, unforwarded, raws)
      WITH ORDINALITY AS u(time, entry, text, joined, findings, hash, unforwarded, raw, n)
  ), stored AS (
    INSERT INTO vprinter.jobs AS job
    SELECT ship.site, j.sequence, j.time, j.entry, j.text, j.joined, j.findings, j.previous, j.hash, j.unforwarded, j.raw,
      ship.keys[key_ends[j.n] + 1 : key_ends[j.n + 1]]
    FROM sent j
    WHERE j.hash = encode(sha256(convert_to(j.previous || encode(sha256(convert_to(j.entry, 'UTF8')), 'hex'), 'UTF8')), 'hex')
      AND starts_with(j.entry, '{"sequence":' || j.sequence || ',')
      AND (j.facts ->> 'time')::timestamptz = j.time
      AND (j.facts ->> 'length')::int = octet_length(j.raw)
      AND j.facts ->> 'sha256' = encode(sha256(j.raw), 'hex')
      AND j.facts ->> 'reading' = encode(
        sha256(convert_to(j.text, 'UTF8') || nul || convert_to(j.joined, 'UTF8') || nul || convert_to(j.findings, 'UTF8')), 'hex')
    RETURNING job.sequence, job.hash
  )
  SELECT count(*) OVER (), s.sequence, s.hash INTO added, last_added, last_hash FROM stored s ORDER BY s.sequence DESC LIMIT 1;
  IF (added = cardinality(entries)) IS NOT TRUE THEN
    RAISE EXCEPTION 'FORK: a job of site % from % on does not match its hashes', site, first USING ERRCODE = 'VP001';
  END IF;
  UPDATE vprinter.sites s SET first = CASE WHEN s.sequence = 0 THEN ship.first ELSE s.first END, sequence = last_added, hash = last_hash
    WHERE s.name = site;
END $$;

-- As ship, for a shop that has lost jobs. It names the head that it goes on from. Numbers that it skips stay missing for good.
CREATE FUNCTION vprinter.ship_after_loss(
  site text, first bigint, previous text, times timestamptz[], entries text[], texts text[], joined text[], findings text[],
  hashes text[], unforwarded boolean[], raws bytea[], keys int[], key_ends int[], blobs bytea[], held bigint, held_hash text) RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
DECLARE
  head vprinter.sites := vprinter.site_head(site);
  may_follow boolean := head.sequence > 0 AND (held, held_hash) = (head.sequence, head.hash) AND first > head.sequence;
BEGIN
  -- With no number skipped, the centre holds all that was lost. The record of salvage then follows an earlier job of this chain.
  IF may_follow AND first = head.sequence + 1 THEN
    may_follow := vprinter.facts((SELECT e FROM unnest(entries) e LIMIT 1)) ->> 'kind' = 'salvage' AND (
      previous = repeat('0', 64)
      OR EXISTS (SELECT FROM vprinter.jobs j WHERE j.site = ship_after_loss.site AND ship_after_loss.previous IN (j.hash, j.previous)));
  END IF;
  IF may_follow IS NOT TRUE THEN
    RAISE EXCEPTION 'FORK: job % of site % does not follow job %, which the centre holds', first, site, head.sequence
      USING ERRCODE = 'VP001';
  END IF;
  UPDATE vprinter.sites s SET sequence = ship_after_loss.first - 1, hash = previous WHERE s.name = site;
  PERFORM vprinter.ship(site, first, previous, times, entries, texts, joined, findings, hashes, unforwarded, raws, keys, key_ends, blobs);
END $$;

-- For a shop that has lost the job at the centre's head, and so compares an earlier one.
CREATE FUNCTION vprinter.job_hash(site text, sequence bigint) RETURNS SETOF text
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
BEGIN
  PERFORM vprinter.site_head(site);
  RETURN QUERY SELECT j.hash FROM vprinter.jobs j WHERE j.site = job_hash.site AND j.sequence = job_hash.sequence;
END $$;

-- Takes the text of a job that is only a picture, in any order. The time is the job's own, whatever is passed.
CREATE OR REPLACE FUNCTION vprinter.ship_ocr(site text, sequence bigint, "time" timestamptz, text text, keys int[]) RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
DECLARE
  job record;
BEGIN
  PERFORM vprinter.site_head(site);
  SELECT j.time, j.entry INTO job FROM vprinter.jobs j WHERE j.site = ship_ocr.site AND j.sequence = ship_ocr.sequence;
  IF NOT FOUND THEN RETURN; END IF;
  IF vprinter.facts(job.entry) -> 'imageOnly' IS DISTINCT FROM 'true' THEN
    RAISE EXCEPTION 'Job % of site % is not a picture, and takes no OCR text', sequence, site;
  END IF;
  INSERT INTO vprinter.ocr AS o VALUES (site, sequence, job.time, text, keys)
    ON CONFLICT ON CONSTRAINT ocr_pkey DO UPDATE SET time = excluded.time, text = excluded.text, keys = excluded.keys
    WHERE o.text !~ '\S' AND excluded.text ~ '\S';
  UPDATE vprinter.sites s SET ocr_through = ship_ocr.sequence WHERE s.name = site AND s.ocr_through < ship_ocr.sequence;
END $$;

-- Which of these jobs have an OCR result here, and whether it holds any text.
CREATE FUNCTION vprinter.ocr_held(site text, sequences bigint[]) RETURNS TABLE (job bigint, has_text boolean)
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
BEGIN
  PERFORM vprinter.site_head(site);
  RETURN QUERY SELECT o.sequence, o.text ~ '\S' FROM vprinter.ocr o WHERE o.site = ocr_held.site AND o.sequence = ANY (sequences);
END $$;

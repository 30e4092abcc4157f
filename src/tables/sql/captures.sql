-- The join from a page to its stylesheets, over the tables of `simdcss table all`. It makes
-- `visits`, `page_sheets`, `page_routes` and `page_urls`, which docs/pages.md describes. A name that
-- starts with `_` is a step on the way, and may change.
--
-- Step 1 of 3: what each URL answered, and when.
--
-- A *capture* is the answer of one URL in one second. Its key is `url` and `time`, which is the
-- text of `date`, or '' where there is none, so that it can be joined on.
--
-- `lag(1) OVER (...) IS NULL` marks the first row of each group. The usual `row_number() = 1` meets
-- a fault in the optimizer of DuckDB 1.5.1.

-- The responses, each with its `role`:
--   body    a success with content of its own
--   repeat  a success that only says "as before": a revisit, or a 304 that comes with nothing
--   other   a redirect or an error
CREATE OR REPLACE TEMP VIEW _answers AS
SELECT r.source, r.url, coalesce(r.date, '') AS time, r.status, r.type, r.transfer_size,
  r.redirect, r.sheet, r.page, r.payload_digest,
  coalesce(r.refers_to, r.url) AS refers_to, r.refers_to_date,
  CASE
    WHEN r.status = 304 AND r.sheet IS NULL AND coalesce(p.bytes, 0) = 0 THEN 'repeat'
    WHEN r.status <> 304 AND r.status NOT BETWEEN 200 AND 299 THEN 'other'
    WHEN r.record = 'revisit' THEN 'repeat'
    ELSE 'body'
  END AS role
FROM responses AS r LEFT JOIN pages AS p ON p.page = r.page
WHERE r.url IS NOT NULL;

-- A row for each capture. A repeat has the content of its original, and one whose original is not
-- in the tables is left out. A stylesheet in a folder or an archive is a capture too.
CREATE OR REPLACE TEMP TABLE _captures AS
WITH bodies AS (
  -- A stylesheet without a `sheet` is the answer to HEAD.
  SELECT * FROM _answers
  WHERE role = 'body' AND (sheet IS NOT NULL OR type IS DISTINCT FROM 'text/css')
), history AS (
  -- Puts each repeat among the bodies of the URL that it refers to, to find the last before it.
  SELECT *,
    max(if(role = 'body', time, NULL)) OVER (
      PARTITION BY if(role = 'body', url, refers_to)
      ORDER BY if(role = 'body', time, coalesce(refers_to_date, time))
    ) AS last_body
  FROM (SELECT * FROM bodies UNION ALL SELECT * FROM _answers WHERE role = 'repeat') AS successes
), first_bodies AS (
  -- Without this, a thousand repeats of a thousand equal bodies would make a million pairs.
  SELECT * FROM (
    SELECT *, lag(1) OVER (PARTITION BY payload_digest, type ORDER BY time, url) IS NULL AS is_first
    FROM bodies WHERE payload_digest IS NOT NULL
  ) AS sorted WHERE is_first
), originals AS (
  -- The original is that last body, unless the digests differ. Failing that, it is any body with
  -- the digest. The digest of a 304 may be that of no bytes, and says nothing.
  SELECT 1 AS choice, r.source, r.url, r.time, r.status AS own_status, r.type AS own_type,
    b.status, b.type, b.transfer_size, b.sheet, b.page, b.url AS original
  FROM history AS r JOIN bodies AS b ON b.url = r.refers_to AND b.time = r.last_body
  WHERE r.role = 'repeat' AND (
    r.status = 304 OR b.time = r.refers_to_date
    OR coalesce(r.payload_digest = b.payload_digest, true))
  UNION ALL
  SELECT 2, r.source, r.url, r.time, r.status, r.type,
    b.status, b.type, b.transfer_size, b.sheet, b.page, b.url
  FROM _answers AS r JOIN first_bodies AS b ON b.payload_digest = r.payload_digest
  WHERE r.role = 'repeat' AND r.status IS DISTINCT FROM 304
), candidates AS (
  SELECT 0 AS choice, source, url, time, status, type, transfer_size, sheet, page,
    url AS original, CAST(NULL AS STRING) AS redirect
  FROM bodies
  UNION ALL
  -- Equal bytes under another type are no stylesheet or page. All empty bodies are equal.
  SELECT choice, source, url, time, status, type, transfer_size, sheet, page, original, NULL
  FROM originals WHERE coalesce(own_status, 304) = 304 OR own_type IS NOT DISTINCT FROM type
  UNION ALL
  -- A redirect to its own URL sets a cookie. What counts is the answer after it.
  SELECT 3, source, url, time, status, type, transfer_size, NULL, NULL, url, redirect
  FROM _answers WHERE role = 'other' AND redirect IS DISTINCT FROM url
  UNION ALL
  SELECT 4, source, url, '', NULL, NULL, NULL, sheet, NULL, url, NULL
  FROM sheets WHERE url LIKE 'file:%'
)
SELECT source, url, time, status, type, transfer_size, sheet, page, original, redirect,
  choice IN (1, 2) AS is_repeat
FROM (
  SELECT *, lag(1) OVER (
    PARTITION BY url, time ORDER BY choice, sheet, page, status, redirect, transfer_size, source
  ) IS NULL AS is_first
  FROM candidates
) AS sorted WHERE is_first;

-- A row for each time that a page was seen. A browser shows nothing for a 204 or a 205.
CREATE OR REPLACE TEMP TABLE visits AS
SELECT page AS visit, page, source, url, date, false AS revisit
FROM pages
WHERE coalesce(status, 200) BETWEEN 200 AND 299 AND coalesce(status, 200) NOT IN (204, 205)
  OR status = 304 AND bytes > 0
UNION ALL
SELECT -row_number() OVER (ORDER BY url, time), page, source, url, nullif(time, ''), true
FROM _captures WHERE is_repeat AND page IS NOT NULL AND coalesce(status, 200) NOT IN (204, 205);

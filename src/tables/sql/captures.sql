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
  r.truncated OR coalesce(s.truncated, false) OR s.reason IS NOT NULL AS is_flawed,
  CASE
    WHEN r.status = 304 AND r.sheet IS NULL AND coalesce(p.bytes, 0) = 0 THEN 'repeat'
    WHEN r.status <> 304 AND r.status NOT BETWEEN 200 AND 299 THEN 'other'
    WHEN r.record = 'revisit' THEN 'repeat'
    ELSE 'body'
  END AS role
FROM responses AS r LEFT JOIN pages AS p ON p.page = r.page LEFT JOIN sheets AS s ON s.sheet = r.sheet
WHERE r.url IS NOT NULL AND r.record <> 'conversion';

-- A stylesheet without a `sheet` is the answer to HEAD.
CREATE OR REPLACE TEMP VIEW _bodies AS
SELECT * FROM _answers
WHERE role = 'body' AND (sheet IS NOT NULL OR type IS DISTINCT FROM 'text/css');

-- A row for each repeat, with the content of its original. One without an original is left out.
CREATE OR REPLACE TEMP TABLE _repeats AS
WITH history AS (
  -- Puts each repeat among the bodies of the URL that it refers to, to find the last before it.
  SELECT *,
    max(if(role = 'body', time, NULL)) OVER (
      PARTITION BY if(role = 'body', url, refers_to)
      ORDER BY if(role = 'body', time, coalesce(refers_to_date, time))
    ) AS last_body
  FROM (SELECT * FROM _bodies UNION ALL SELECT * FROM _answers WHERE role = 'repeat') AS successes
), repeats AS (
  -- `twin` tells apart the repeats of one URL in one second.
  SELECT *, row_number() OVER (
    PARTITION BY url, time ORDER BY source, payload_digest, status, type, refers_to, refers_to_date
  ) AS twin
  FROM history WHERE role = 'repeat'
), first_bodies AS (
  -- Without this, a thousand repeats of a thousand equal bodies would make a million pairs.
  SELECT * FROM (
    SELECT *,
      lag(1) OVER (PARTITION BY payload_digest, type ORDER BY is_flawed, time, url) IS NULL AS is_first
    FROM _bodies WHERE payload_digest IS NOT NULL
  ) AS sorted WHERE is_first
), originals AS (
  -- The original is that last body, unless the digests differ. Failing that, it is any body with
  -- the digest. The digest of a 304 may be that of no bytes, and says nothing. Nor does that digest
  -- in a revisit without an HTTP head, since most empty bodies are those of redirects.
  SELECT 1 AS choice, r.source, r.url, r.time, r.twin, r.status AS own_status, r.type AS own_type,
    b.status, b.type, b.transfer_size, b.sheet, b.page, b.url AS original, b.is_flawed
  FROM repeats AS r JOIN _bodies AS b ON b.url = r.refers_to AND b.time = r.last_body
  WHERE r.status = 304 OR b.time = r.refers_to_date
    OR coalesce(r.payload_digest = b.payload_digest, true)
  UNION ALL
  SELECT 2, r.source, r.url, r.time, r.twin, r.status, r.type,
    b.status, b.type, b.transfer_size, b.sheet, b.page, b.url, b.is_flawed
  FROM repeats AS r JOIN first_bodies AS b ON b.payload_digest = r.payload_digest
  WHERE if(r.status IS NULL, b.transfer_size > 0, r.status <> 304)
)
-- Its own status counts, since a 204 and an empty 200 have the same digest.
SELECT source, url, time, coalesce(nullif(own_status, 304), status) AS status, type, transfer_size,
  sheet, page, original, is_flawed
FROM (
  SELECT *, lag(1) OVER (
    PARTITION BY url, time, twin ORDER BY is_flawed, choice, sheet, page, type
  ) IS NULL AS is_first
  -- Equal bytes under another type are no stylesheet or page. All empty bodies are equal.
  FROM originals WHERE coalesce(own_status, 304) = 304 OR own_type IS NOT DISTINCT FROM type
) AS sorted WHERE is_first;

-- A row for each capture. A stylesheet in a folder or an archive is one too.
CREATE OR REPLACE TEMP TABLE _captures AS
WITH versioned AS (
  -- A mirror stores `a.css?v=6` under that very name, but a link to a file has lost its query.
  SELECT split_part(url, '%3F', 1) AS url, min(sheet) AS sheet
  FROM sheets WHERE url LIKE 'file:%' AND contains(url, '%3F')
  GROUP BY split_part(url, '%3F', 1) HAVING count(*) = 1
), candidates AS (
  SELECT 1 AS choice, url, time, status, type, transfer_size, sheet, url AS original,
    CAST(NULL AS STRING) AS redirect, is_flawed
  FROM _bodies
  UNION ALL
  SELECT 2, url, time, status, type, transfer_size, sheet, original, NULL, is_flawed FROM _repeats
  UNION ALL
  -- A redirect to its own URL sets a cookie, and is no answer.
  SELECT 3, url, time, status, type, transfer_size, NULL, url, redirect, true
  FROM _answers WHERE role = 'other' AND redirect IS DISTINCT FROM url
  UNION ALL
  SELECT 4, url, '', NULL, NULL, NULL, sheet, url, NULL, false FROM sheets WHERE url LIKE 'file:%'
  UNION ALL
  SELECT 5, url, '', NULL, NULL, NULL, sheet, url, NULL, false FROM versioned
), sorted AS (
  SELECT *,
    lag(1) OVER (
      PARTITION BY url, time ORDER BY is_flawed, choice, sheet, status, redirect, transfer_size
    ) IS NULL AS is_first,
    min(if(is_flawed, NULL, time)) OVER (PARTITION BY url ORDER BY time DESC) AS next_success
  FROM candidates
)
-- Where a success soon follows a failure or a redirect, the crawler tried again, or was sent away
-- for a cookie and came back. Only the success is what the page got.
SELECT url, time, status, type, transfer_size, sheet, original, redirect FROM sorted
WHERE is_first AND NOT coalesce(is_flawed
  AND try_cast(next_success AS TIMESTAMP) <= try_cast(time AS TIMESTAMP) + INTERVAL 1 MINUTE, false);

-- A row for each time that a page was seen. A browser shows nothing for a 204 or a 205. A
-- conversion, or a record at a URL such as `urn:dom:...`, is a crawler's own copy of a page.
CREATE OR REPLACE TEMP TABLE visits AS
WITH seen AS (
  SELECT p.page AS visit, p.page, p.source, p.url, p.date, false AS revisit, p.status
  FROM pages AS p ANTI JOIN responses AS r ON r.page = p.page AND r.record = 'conversion'
  WHERE coalesce(p.status, 200) BETWEEN 200 AND 299 OR p.status = 304 AND p.bytes > 0
  UNION ALL
  SELECT -row_number() OVER (ORDER BY url, time, source, page), page, source, url,
    nullif(time, ''), true, status
  FROM _repeats WHERE page IS NOT NULL
)
SELECT visit, page, source, url, date, revisit FROM seen
WHERE coalesce(status, 200) NOT IN (204, 205)
  AND coalesce(split_part(url, ':', 1), 'file') IN ('http', 'https', 'file');

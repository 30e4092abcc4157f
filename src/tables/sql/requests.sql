-- Step 2 of 3: the URLs that pages and sheets ask for, and the capture that answers each.

-- What HTML ignores around a URL or a media list. By itself, `trim` takes off only spaces.
CREATE OR REPLACE TEMP VIEW _whitespace AS
SELECT concat(' ', chr(9), chr(10), chr(12), chr(13)) AS whitespace;

-- A row for each URL in a visit or in a capture of a sheet. `referrer` and `time` are those of the
-- visit or the capture, and `visit` is null for a capture. The tables resolved `href` to `url`
-- against `original`, which differs from `referrer` only for a repeat. `base` is that of a page as
-- it is written, or ''. Each row repeats it, so it is cut short.
CREATE OR REPLACE TEMP VIEW _mentions AS
WITH seen AS (
  SELECT v.visit, v.page, v.url AS referrer, coalesce(v.date, '') AS time, p.url AS original,
    coalesce(left(trim(whitespace FROM p.base), 2048), '') AS base
  FROM visits AS v JOIN pages AS p ON p.page = v.page CROSS JOIN _whitespace
), holders AS (
  SELECT v.visit, s.sheet, v.referrer, v.time, v.original, v.base
  FROM seen AS v JOIN sheets AS s ON s.page = v.page
  UNION ALL
  SELECT NULL, sheet, url, time, original, '' FROM _captures WHERE sheet IS NOT NULL
)
SELECT h.visit, h.referrer, h.time, h.original, h.base, u.kind, trim(whitespace FROM u.url) AS href,
  u.resolved AS url, u.media, false AS alternate, false AS disabled, h.sheet, u.declaration
FROM holders AS h JOIN urls AS u ON u.sheet = h.sheet CROSS JOIN _whitespace
WHERE u.resolved IS NOT NULL AND NOT coalesce(u.ignored, false)
UNION ALL
SELECT v.visit, v.referrer, v.time, v.original, v.base, 'link', trim(whitespace FROM l.href), l.url,
  nullif(trim(whitespace FROM l.media), ''), l.alternate, l.disabled, NULL, NULL
FROM seen AS v JOIN links AS l ON l.page = v.page CROSS JOIN _whitespace
WHERE l.url IS NOT NULL;

-- A repeat may have another URL than its original, and then its relative URLs lead elsewhere. A
-- resolved URL is a start that it inherits from its base, and then a part of its own. So this swaps
-- the start. For `../img/a.png`:
--
--   original  https://a.example/theme/css/site.css   inherited  https://a.example/theme/
--   referrer  https://b.example/css/site.css         inherited  https://b.example/
--   url       https://a.example/theme/img/a.png      actual     https://b.example/img/a.png
--
-- After `<base href="/">`, even `a.css` inherits only the scheme and the host. If `base` or `href`
-- has a scheme, nothing is inherited.
CREATE OR REPLACE TEMP TABLE _rebased AS
WITH moved AS (
  SELECT DISTINCT referrer, original, base, href, url,
    regexp_extract(href, '^([.][.]?/)*', 0) AS dots,
    regexp_extract(regexp_replace(base, '[.][.]$', '../'), '^[^?#]*/', 0) AS folder
  FROM _mentions
  WHERE referrer <> original AND regexp_extract(href, '^[a-zA-Z][a-zA-Z0-9+.-]*:', 0) = ''
    AND regexp_extract(base, '^[a-zA-Z][a-zA-Z0-9+.-]*:', 0) = ''
), steps AS (
  -- How many folders `base` goes up and then down, and how many `href` goes up from there. Each
  -- is counted by how much shorter a text gets without one character of every such step.
  SELECT *,
    length(folder) - length(replace(folder, '../', './')) AS base_up,
    length(replace(folder, './', '.')) - length(replace(folder, '/', '')) AS base_down,
    length(dots) - length(replace(dots, '../', './')) AS href_up
  FROM moved
), patterns AS (
  SELECT *,
    CASE
      WHEN href LIKE '//%' OR base LIKE '//%' THEN '^([^:]*:)'
      WHEN href LIKE '/%' OR base LIKE '/%' THEN '^([^:]*://[^/]*)'
      WHEN href LIKE '?%' AND folder = '' THEN '^([^?]*)'
      -- All its folders, but for those at the end that are left by going up.
      ELSE concat(
        '^([^:]*://[^/]*/(?:[^/?]*/)*?)(?:[^/?]*/){0,',
        least(base_up + greatest(href_up - base_down, 0), 100),
        '}[^/?]*(?:[?].*)?$')
    END AS inherited
  FROM steps
), starts AS (
  SELECT *, regexp_extract(original, inherited, 1) AS old_start,
    regexp_extract(referrer, inherited, 1) AS new_start
  FROM patterns
)
SELECT referrer, original, base, href, url,
  concat(new_start, substr(url, length(old_start) + 1)) AS actual
FROM starts WHERE left(url, length(old_start)) = old_start;

-- In a file, `/css/a.css` starts at the root of its site, and nothing says which folder that is.
-- So where no sheet has such a URL, it is the nearest folder above the file that has that sheet.
-- That also serves `css/a.css` after `<base href="/">`. Spark fails a query that recurses 100
-- times, so this gives up after 50 folders.
CREATE OR REPLACE TEMP TABLE _rooted AS
WITH RECURSIVE above(referrer, url, folder, tried) AS (
  SELECT DISTINCT m.referrer, m.url, regexp_extract(m.referrer, '^(.*)/', 1), 1
  FROM _mentions AS m ANTI JOIN _captures AS c ON c.url = m.url
  WHERE m.kind IN ('link', 'import') AND m.url LIKE 'file:///%' AND m.referrer LIKE 'file:///%'
    AND m.href NOT LIKE '..%'
  UNION ALL
  SELECT referrer, url, regexp_extract(folder, '^(.*)/', 1), tried + 1 FROM above
  WHERE folder LIKE 'file:///%/%' AND tried < 50
)
SELECT a.referrer, a.url, max_by(c.url, length(a.folder)) AS actual
FROM above AS a JOIN _captures AS c ON c.url = concat(a.folder, substr(a.url, length('file://') + 1))
GROUP BY a.referrer, a.url;

CREATE OR REPLACE TEMP VIEW _requests AS
SELECT m.visit, m.referrer, m.time, m.kind, coalesce(b.actual, r.actual, m.url) AS url,
  m.media, m.alternate, m.disabled, m.sheet, m.declaration
FROM _mentions AS m
LEFT JOIN _rebased AS b ON b.referrer = m.referrer AND b.original = m.original
  AND b.base = m.base AND b.href = m.href AND b.url = m.url
LEFT JOIN _rooted AS r ON r.referrer = m.referrer AND r.url = m.url;

-- For a URL that is asked for at `time`, its nearest capture, or the later of two: `found` is the
-- URL of that, and `captured` its time.
--
-- A join would pair every request of a popular sheet with each of its captures. So requests and
-- captures are sorted into one line of time, where each request looks at its two neighbours.
CREATE OR REPLACE TEMP TABLE _nearest AS
WITH asked AS (
  SELECT url, time FROM _requests
  UNION
  SELECT redirect, time FROM _captures WHERE redirect IS NOT NULL
), spellings AS (
  SELECT url, max(stored) AS stored FROM (
    SELECT url, url AS stored FROM _captures UNION ALL SELECT url, NULL FROM asked
  ) AS every_url GROUP BY url
), aliases AS (
  -- Crawlers escape some characters that the URL Standard leaves, as in `?family=Lato|Lora`. So a
  -- URL that was not captured as it is spelled takes one that differs only in those.
  SELECT url, coalesce(stored, min(stored) OVER (PARTITION BY
    replace(replace(replace(replace(replace(replace(replace(replace(url,
      '%25', '%'), '|', '%7C'), '{', '%7B'), '}', '%7D'), '^', '%5E'), '`', '%60'),
      '[', '%5B'), ']', '%5D'))) AS found
  FROM spellings
), events AS (
  SELECT a.url, s.found, a.time, CAST(NULL AS STRING) AS captured
  FROM asked AS a JOIN aliases AS s ON s.url = a.url WHERE s.found IS NOT NULL
  UNION ALL
  SELECT NULL, url, time, time FROM _captures
), neighbours AS (
  SELECT *, max(captured) OVER (PARTITION BY found ORDER BY time) AS earlier,
    min(captured) OVER (PARTITION BY found ORDER BY time DESC) AS later
  FROM events
)
SELECT url, time, found,
  if(try_cast(time AS TIMESTAMP) - try_cast(earlier AS TIMESTAMP)
      < try_cast(later AS TIMESTAMP) - try_cast(time AS TIMESTAMP),
    earlier, coalesce(later, earlier)) AS captured
FROM neighbours WHERE captured IS NULL;

-- For each capture of a redirect, where it ends. `final_time` is null if that was not captured. As
-- in a browser, it ends after 20 redirects, so a loop ends at a redirect, which has no sheet.
CREATE OR REPLACE TEMP TABLE _landings AS
WITH RECURSIVE hops AS (
  SELECT c.url, c.time, coalesce(n.found, c.redirect) AS redirect, n.captured
  FROM _captures AS c LEFT JOIN _nearest AS n ON n.url = c.redirect AND n.time = c.time
  WHERE c.redirect IS NOT NULL
), followed(url, time, final_url, final_time, redirects) AS (
  SELECT url, time, redirect, captured, 1 FROM hops
  UNION ALL
  SELECT f.url, f.time, h.redirect, h.captured, f.redirects + 1
  FROM followed AS f JOIN hops AS h ON h.url = f.final_url AND h.time = f.final_time
  WHERE f.redirects < 20 AND (f.final_url <> f.url OR f.final_time <> f.time)
)
SELECT url, time, final_url, final_time FROM (
  SELECT *, lag(1) OVER (PARTITION BY url, time ORDER BY redirects DESC) IS NULL AS is_first
  FROM followed
) AS sorted WHERE is_first;

-- Each request, with the URL that it ends at, and the capture of that if there is one.
CREATE OR REPLACE TEMP VIEW _fetches AS
SELECT r.visit, r.referrer, r.time, r.kind, r.media, r.alternate, r.disabled,
  r.sheet AS holder, r.declaration, coalesce(l.final_url, n.found, r.url) AS url,
  c.time AS captured, c.status, c.type, c.transfer_size, c.sheet
FROM _requests AS r
LEFT JOIN _nearest AS n ON n.url = r.url AND n.time = r.time
LEFT JOIN _landings AS l ON l.url = n.found AND l.time = n.captured
LEFT JOIN _captures AS c
  ON c.url = coalesce(l.final_url, n.found) AND c.time = if(l.url IS NULL, n.captured, l.final_time);

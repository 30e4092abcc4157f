-- Step 3 of 3: chains of @import, and the sheets of each visit.

CREATE OR REPLACE TEMP TABLE _imports AS
SELECT DISTINCT referrer, time, url, captured, status, transfer_size, sheet, media
FROM _fetches WHERE kind = 'import' AND visit IS NULL AND url <> referrer;

-- For each capture of a sheet, all that it imports at any depth. This is worked out once, however
-- many pages link the sheet.
--
-- A few sheets that all import one another have billions of chains. So a row does not say how it
-- was reached, but for two media lists, and DISTINCT merges the rest. A cycle then goes round until
-- the limit on depth, and is dropped at the end, where only the shortest chains to a URL are kept.
CREATE OR REPLACE TEMP TABLE _chains AS
WITH RECURSIVE chains(
  root, root_time, url, captured, status, transfer_size, sheet, depth, outer_media, inner_media
) AS (
  SELECT referrer, time, url, captured, status, transfer_size, sheet, 1, media, CAST(NULL AS STRING)
  FROM _imports
  UNION ALL
  SELECT DISTINCT c.root, c.root_time, i.url, i.captured, i.status, i.transfer_size, i.sheet,
    c.depth + 1, coalesce(c.outer_media, i.media),
    if(c.outer_media IS NULL, NULL, coalesce(i.media, c.inner_media))
  FROM chains AS c JOIN _imports AS i ON i.referrer = c.url AND i.time = c.captured
  WHERE c.depth < 16 AND i.url <> c.root
)
SELECT * FROM (
  SELECT *, min(depth) OVER (PARTITION BY root, root_time, url) AS shortest FROM chains
) AS measured WHERE depth = shortest;

-- A row for each way in which a visit comes to a sheet, or fails to.
CREATE OR REPLACE TEMP TABLE page_routes AS
WITH direct AS (
  -- The links of a page, and the imports of its <style> elements.
  SELECT f.visit, f.sheet, f.kind AS via, if(f.kind = 'link', 0, 1) AS depth, f.url, f.captured,
    f.status, f.transfer_size,
    concat_ws('; ', nullif(trim(whitespace FROM s.media), ''), f.media) AS media,
    f.alternate, f.disabled
  FROM _fetches AS f LEFT JOIN sheets AS s ON s.sheet = f.holder CROSS JOIN _whitespace
  WHERE f.visit IS NOT NULL AND f.kind IN ('link', 'import')
), routes AS (
  SELECT * FROM direct
  UNION ALL
  SELECT d.visit, c.sheet, 'import', d.depth + c.depth, c.url, c.captured, c.status,
    c.transfer_size, concat_ws('; ', nullif(d.media, ''), c.outer_media, c.inner_media),
    d.alternate, d.disabled
  FROM direct AS d JOIN _chains AS c ON c.root = d.url AND c.root_time = d.captured
  UNION ALL
  -- A row with a reason may be no style, but a fault of the page as a whole.
  SELECT v.visit, s.sheet, if(s.attribute, 'attribute', 'style'), 0, NULL, NULL, NULL, NULL,
    trim(whitespace FROM s.media), false, false
  FROM visits AS v JOIN sheets AS s ON s.page = v.page CROSS JOIN _whitespace
  WHERE s.reason IS NULL
)
SELECT DISTINCT visit, sheet, via, depth, url, nullif(captured, '') AS date, status, transfer_size,
  nullif(media, '') AS media, alternate, disabled
FROM routes;

-- A row for each sheet that a visit holds or loads, however often it names it.
CREATE OR REPLACE TEMP TABLE page_sheets AS
SELECT visit, sheet, via, url, date, transfer_size, alternate FROM (
  SELECT *, lag(1) OVER (
    PARTITION BY visit, url, if(url IS NULL, sheet, NULL) ORDER BY alternate, depth, date
  ) IS NULL AS is_first
  FROM page_routes WHERE sheet IS NOT NULL AND NOT disabled
) AS sorted WHERE is_first;

-- A row for each image, font or other URL in those sheets.
CREATE OR REPLACE TEMP VIEW page_urls AS
SELECT p.visit, p.sheet, f.declaration, f.url, f.status, f.type, f.transfer_size
FROM page_sheets AS p JOIN _fetches AS f ON f.visit = p.visit AND f.holder = p.sheet
WHERE f.kind <> 'import'
UNION ALL
SELECT p.visit, p.sheet, f.declaration, f.url, f.status, f.type, f.transfer_size
FROM page_sheets AS p JOIN _fetches AS f ON f.referrer = p.url AND f.time = coalesce(p.date, '')
WHERE f.visit IS NULL AND f.kind <> 'import';

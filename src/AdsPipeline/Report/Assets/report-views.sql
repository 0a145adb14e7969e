-- survey_comparison: Each survey beside the one before it: how much was flown, and whether their totals can be compared.
WITH years AS (
    SELECT year, c.kind, t.surveyed_share, lag(year) OVER (ORDER BY year) AS previous_year,
        -- Where the flown area is not recorded, a survey is taken to be whole, unless it is known to be a sample.
        CASE WHEN c.kind <> 'sample' THEN 1 END AS assumed_share
    FROM damage_total t JOIN survey_coverage c USING (year)
    WHERE t.agent = 'all'
), flown AS (
    SELECT year, y.previous_year, d.transect_id, coalesce(d.surveyed_share, y.assumed_share) AS share
    FROM transect_damage d JOIN years y USING (year)
    WHERE d.agent = 'all'
), ground AS (
    -- Equal shares of a transect need not be the same part of it.
    SELECT year, area_ha, area_ha >= 0.99 * greatest(flown_ha, previous_flown_ha) AS is_same FROM common_ground
), pairs AS (
    SELECT now.year, sum(abs(now.share - before.share)) <= 0.01 * sum(before.share) AS same_shares,
        list(now.transect_id ORDER BY now.transect_id) FILTER (
            abs(now.share - before.share) < 0.01 * before.share AND (now.share >= 0.99 OR coalesce(is_same, true))) AS common_transects
    FROM flown now JOIN flown before ON before.year = now.previous_year AND before.transect_id = now.transect_id
    LEFT JOIN ground ON ground.year = now.year
    GROUP BY now.year
)
SELECT year, kind, surveyed_share, kind = 'census' AS complete, previous_year,
    coalesce(same_shares, false) AND coalesce(is_same, true)
        AND kind <> 'sample' AND coalesce(lag(kind) OVER surveys, '') <> 'sample' AS comparable,
    common_transects,
    -- A sample that does not record its lines flew unknown ground.
    CASE WHEN coalesce(surveyed_share, assumed_share) IS NOT NULL
        AND lag(coalesce(surveyed_share, assumed_share)) OVER surveys IS NOT NULL THEN nullif(area_ha, 0) END AS both_flown_ha
FROM years LEFT JOIN pairs USING (year) LEFT JOIN ground USING (year)
WINDOW surveys AS (ORDER BY year);

-- damage_trend: Yearly damage. Its change is NULL unless both surveys flew the same ground; both_flown_* is for the ground that they share.
WITH common AS (
    SELECT c.year, now.agent, count(*) AS transects, sum(now.footprint_ha) AS now_ha, sum(before.footprint_ha) AS before_ha
    FROM (SELECT year, previous_year, unnest(common_transects) AS transect_id FROM survey_comparison) c
    JOIN transect_damage now ON now.year = c.year AND now.transect_id = c.transect_id
    JOIN transect_damage before ON before.year = c.previous_year AND before.transect_id = c.transect_id AND before.agent = now.agent
    GROUP BY c.year, now.agent
)
SELECT t.year, t.agent, t.footprint_ha, t.footprint_ha / 0.40468564224 AS footprint_acres, t.in_frame_ha, t.features, t.trees,
    t.share_of_all, c.kind, c.surveyed_share, c.complete, c.previous_year, before.footprint_ha AS previous_ha, c.comparable,
    CASE WHEN c.comparable THEN t.footprint_ha - before.footprint_ha END AS change_ha,
    CASE WHEN c.comparable THEN t.footprint_ha / nullif(before.footprint_ha, 0) - 1 END AS change_share,
    common.transects AS common_transects, common.now_ha AS common_ha, common.before_ha AS common_previous_ha,
    t.affected_ha, t.unrated_ha, before.affected_ha AS previous_affected_ha, rating.note AS rating_note, c.both_flown_ha,
    CASE WHEN c.both_flown_ha > 0 THEN coalesce(shared.footprint_ha, 0) END AS both_flown_footprint_ha,
    CASE WHEN c.both_flown_ha > 0 THEN coalesce(shared.previous_footprint_ha, 0) END AS both_flown_previous_ha
FROM damage_total t
JOIN survey_comparison c ON c.year = t.year
LEFT JOIN damage_total before ON before.year = c.previous_year AND before.agent = t.agent
LEFT JOIN common ON common.year = t.year AND common.agent = t.agent
LEFT JOIN affected_change rating ON rating.year = t.year AND rating.agent = t.agent
LEFT JOIN common_ground_damage shared ON shared.year = t.year AND shared.agent = t.agent AND shared.breakdown = 'agent';

-- flown_transect_damage: transect_damage without the strips that were not flown, with each strip's stratum, size and outline.
SELECT d.year, d.agent, d.transect_id, t.stratum, d.footprint_ha, d.trees, d.surveyed_share, c.kind, t.area_ha, t.forest_ha, t.geom_wkb
FROM transect_damage d JOIN transect t USING (transect_id) JOIN survey_coverage c USING (year)
WHERE coalesce(d.surveyed_share > 0, c.kind <> 'sample');

-- agent_observation: damage_observation with the name of each agent whose rule it matches, all included. Areas overlap, so do not sum them.
SELECT a.agent, o.*
FROM damage_observation o JOIN (SELECT DISTINCT agent FROM damage_total) a ON a.agent = 'all' OR EXISTS (
    SELECT 1 FROM agent_rule r
    WHERE r.agent = a.agent AND (r.dca_code IS NULL OR r.dca_code = o.dca_code)
        AND (r.host_code IS NULL OR r.host_code IN (o.host_code, o.host_group_code))
        AND (r.damage_type_code IS NULL OR r.damage_type_code = o.damage_type_code)
        AND (r.forest_type_code IS NULL OR r.forest_type_code = o.forest_type_code)
        AND (r.min_percent_affected IS NULL OR o.percent_affected >= r.min_percent_affected));

-- hotspot_status: Each hot spot, with whether it is new or persistent and for how many surveys running it has been hot.
SELECT h.year, h.agent, h.hotspot_id, h.area_ha, h.peak_density, s.status, s.surveys_hot, h.geom_wkb, h.p_value
FROM hotspot h
LEFT JOIN hotspot_history s ON s.year = h.year AND s.hotspot_year = h.year AND s.agent = h.agent AND s.hotspot_id = h.hotspot_id;

-- next_flight: The lines of next year's plan in flying order, with each one's stratum and forest.
SELECT l.year, l.flight_order, l.transect_id, t.stratum, t.forest_ha, l.length_km, l.ferry_km, l.inclusion_probability, l.geom_wkb
FROM flight_plan_line l JOIN transect t USING (transect_id);

-- source_quality: Each input file with its checksum and, for a survey, the features that were read, repaired and left out.
SELECT f.source, f.setting, f.bytes, f.sha256, l.features_read, l.features_repaired, l.features_left_out
FROM (SELECT source, string_agg(setting, ', ' ORDER BY setting) AS setting, bytes, sha256 FROM source_file GROUP BY ALL) f
LEFT JOIN (
    SELECT source, sum(features_read)::BIGINT AS features_read, sum(features_repaired)::BIGINT AS features_repaired,
        sum(features_left_out)::BIGINT AS features_left_out
    FROM ingest_layer WHERE role <> 'ignored' GROUP BY source
) l USING (source);

-- Each row here belongs to one year, and rests only on that year's tables and those of the survey before.

-- leaders: The two causes, hosts and zones of each layer with the most damage.
WITH areas AS (
    SELECT year, 'cause' AS breakdown, NULL AS zone_layer, coalesce(name, 'code ' || dca_code, 'an unrecorded one') AS name, footprint_ha
    FROM damage_by_cause
    UNION ALL
    SELECT year, 'host', NULL, coalesce(name, 'code ' || host_code), footprint_ha FROM damage_by_host WHERE agent = 'all'
    UNION ALL
    SELECT year, 'zone', zone_layer, zone_name, footprint_ha FROM zone_damage WHERE agent = 'all'
)
SELECT * FROM areas WHERE footprint_ha > 0
QUALIFY row_number() OVER (PARTITION BY year, breakdown, zone_layer ORDER BY footprint_ha DESC, name) <= 2
ORDER BY year, breakdown, zone_layer, footprint_ha DESC, name;

-- breakdowns: Each cause and host as [name, area, area now and area before on the ground that both surveys flew, trees].
WITH areas AS (
    SELECT 'cause' AS breakdown, year, 'all' AS agent, dca_code AS code, name, footprint_ha, trees FROM damage_by_cause
    UNION ALL
    SELECT 'host', year, agent, host_code, name, footprint_ha, trees FROM damage_by_host
), both_years AS (
    SELECT *, 0 AS previous_ha FROM areas
    UNION ALL
    SELECT breakdown, c.year, agent, code, name, 0, NULL, footprint_ha FROM areas JOIN survey_comparison c ON c.previous_year = areas.year
), paired AS (
    SELECT breakdown, year, agent, code, coalesce(min(name), 'Code ' || code, 'Not recorded') AS name,
        sum(footprint_ha) AS ha, sum(previous_ha) AS previous_ha, sum(trees) AS trees
    FROM both_years GROUP BY breakdown, year, agent, code
), compared AS (
    SELECT p.*, CASE WHEN comparable THEN ha WHEN both_flown_ha > 0 THEN coalesce(g.footprint_ha, 0) END AS now_ha,
        CASE WHEN comparable THEN previous_ha WHEN both_flown_ha > 0 THEN coalesce(g.previous_footprint_ha, 0) END AS before_ha
    FROM paired p JOIN survey_comparison c ON c.year = p.year
    LEFT JOIN common_ground_damage g
        ON g.year = p.year AND g.breakdown = p.breakdown AND g.agent = p.agent AND coalesce(g.code, '') = coalesce(p.code, '')
)
SELECT breakdown, year, agent,
    list(json_array(name, round(ha, 3), round(now_ha, 3), round(before_ha, 3), round(trees))
        ORDER BY ha DESC, trees DESC, before_ha DESC, code) AS rows
FROM compared WHERE ha > 0 OR before_ha > 0 OR trees > 0 GROUP BY breakdown, year, agent ORDER BY breakdown, year, agent;

-- zones: The 100 zones of each layer with the most damage, like the breakdowns and then with new and cumulative area and the flown share.
WITH listed AS (
    SELECT * FROM zone_damage
    QUALIFY row_number() OVER (
        PARTITION BY zone_layer, year, agent ORDER BY footprint_ha DESC, trees DESC, cumulative_ha DESC, zone_name) <= 100
), compared AS (
    SELECT now.*, before.footprint_ha AS before_ha,
        -- Without common ground, a share that is not recorded may be that of a sample.
        coalesce(now.surveyed_share, 1) > 0 AND (c.comparable OR (
            c.both_flown_ha > 0 AND coalesce(now.surveyed_share, 1) >= 0.99 AND coalesce(before.surveyed_share, 1) >= 0.99))
        AND abs(coalesce(now.surveyed_share, 1) - coalesce(before.surveyed_share, 1)) <= 0.01 AS is_compared
    FROM listed now JOIN survey_comparison c ON c.year = now.year
    LEFT JOIN zone_damage before ON before.year = c.previous_year
        AND before.zone_layer = now.zone_layer AND before.zone_name = now.zone_name AND before.agent = now.agent
), lists AS (
    SELECT zone_layer, year, agent, list(json_array(
        zone_name, round(footprint_ha, 3), if(is_compared, round(footprint_ha, 3), NULL), if(is_compared, round(before_ha, 3), NULL),
        round(trees), round(new_ha, 2), round(cumulative_ha, 2), round(surveyed_share, 4))
        ORDER BY footprint_ha DESC, trees DESC, cumulative_ha DESC, zone_name) AS rows
    FROM compared GROUP BY zone_layer, year, agent
)
SELECT zone_layer, year, agent, zones, damaged, unflown, rows
FROM lists JOIN (
    SELECT zone_layer, year, agent, count(*) AS zones, count(*) FILTER (footprint_ha > 0 OR trees > 0) AS damaged,
        count(*) FILTER (surveyed_share = 0) AS unflown
    FROM zone_damage GROUP BY zone_layer, year, agent
) USING (zone_layer, year, agent)
ORDER BY zone_layer, year, agent;

-- strips: Each series along the frame. A strip that was not flown, or may not have been, is NULL.
SELECT year, agent,
    list(CASE WHEN coalesce(surveyed_share > 0, kind <> 'sample' OR footprint_ha > 0) THEN round(footprint_ha, 4) END
        ORDER BY transect_id) AS ha
FROM transect_damage JOIN survey_coverage USING (year) GROUP BY year, agent ORDER BY year, agent;

-- pattern: Clustering along the frame.
SELECT year, agent, cv, moran_i, moran_p, pattern FROM transect_pattern ORDER BY year, agent;

-- density: What the density rasters count, and their peaks.
SELECT year, agent, weight, radius_m, peak_density, features, features_without_weight
FROM density_summary WHERE starts_with(raster, 'rasters/density/') ORDER BY year, agent;

-- risk: What each risk raster is.
SELECT year, agent, conditioned_on, at_risk_ha, mean_risk, max_risk, mean_susceptibility FROM risk_summary ORDER BY year, agent;

-- uncertainty: Density with and without correction for survey error.
SELECT year, agent, realisations, position_error_m, count_error, recorded_weight, mean_weight
FROM density_uncertainty ORDER BY year, agent;

-- field_errors: Ground counts less each density.
SELECT year, agent, list(round(field_trees_per_ha - recorded_trees_per_ha, 4) ORDER BY y, x) AS recorded,
    list(round(field_trees_per_ha - corrected_trees_per_ha, 4) ORDER BY y, x) AS corrected
FROM density_field_cell GROUP BY year, agent ORDER BY year, agent;

-- cores: Each year's cores together, and the first of them.
SELECT year, agent, any_value(basis) AS basis, count(*) AS cores, sum(area_ha ORDER BY core_id) AS area_ha,
    sum(share ORDER BY core_id) AS share, arg_min(share, core_id) AS first_share, arg_min(area_ha, core_id) AS first_area_ha,
    arg_min(longitude, core_id) AS longitude, arg_min(latitude, core_id) AS latitude
FROM damage_core GROUP BY year, agent ORDER BY year, agent;

-- largest_cores: Those that hold the most.
SELECT year, agent, core_id, area_ha, round(share, 5) AS share, round(x) AS x, round(y) AS y,
    round(longitude, 4) AS longitude, round(latitude, 4) AS latitude
FROM damage_core WHERE core_id <= 5 ORDER BY year, agent, core_id;

-- hot: Each year's test.
SELECT year, agent, hotspots, hot_share, conditioned_on, significant_hotspots, significant_area_ha, expected_hot_share,
    randomizations, randomizations_needed, patches, assumes_all_flown
FROM hotspot_summary ORDER BY year, agent;

-- profiles: The landscape under hot cells, in the whole area and in each region.
SELECT year, agent, region, variable, list(class ORDER BY class_from) AS classes, list(class_from ORDER BY class_from) AS starts,
    list(round(share_of_hot, 4) ORDER BY class_from) AS hot, list(round(share_of_host, 4) ORDER BY class_from) AS host
FROM hotspot_profile WHERE share_of_hot IS NOT NULL GROUP BY year, agent, region, variable ORDER BY year, agent, region, variable;

-- curves: The fitted error curves.
SELECT year, agent, design, round(cv, 5) AS cv, round(a, 6) AS a, round(b, 7) AS b, round(fit, 4) AS fit,
    round(effective_sample_size, 2) AS size, round(relative_partial_sill, 4) AS sill
FROM sampling_error_curve WHERE b > 1e-6 AND cv > 1e-4 AND relative_partial_sill IS NOT NULL ORDER BY year, agent, design;

-- designs: Each design against sample size.
SELECT year, agent, design, list(sample_size ORDER BY sample_size) AS sizes,
    list(round(relative_error, 6) ORDER BY sample_size) AS error, list(round(coverage, 5) ORDER BY sample_size) AS coverage,
    list(round(sqrt(mean_estimated_variance) / true_total_ha, 5) ORDER BY sample_size) AS estimated
FROM sampling_simulation WHERE true_total_ha > 0 GROUP BY year, agent, design ORDER BY year, agent, design;

-- spread: The histograms of the estimates at the size nearest 30.
WITH shown AS (
    SELECT year, arg_min(sample_size, (abs(sample_size - 30), sample_size)) AS sample_size FROM sampling_distribution GROUP BY year
)
SELECT year, agent, design, sample_size,
    list(round(100 * estimate_ratio)::INTEGER ORDER BY estimate_ratio) AS percent, list(round(share, 5) ORDER BY estimate_ratio) AS share
FROM sampling_distribution JOIN shown USING (year, sample_size) GROUP BY year, agent, design, sample_size ORDER BY year, agent, design;

-- optima: The error curves, and the least loss plus cost for each method and t.
SELECT year, agent, design, frame_size, a, b, list(method ORDER BY method, t) AS methods, list(t ORDER BY method, t) AS ts,
    list(sample_size ORDER BY method, t) AS sizes, list(round(loss_plus_cost, 3) ORDER BY method, t) AS least
FROM optimal_sample_size JOIN sampling_error_curve USING (year, agent, design) WHERE sample_size IS NOT NULL
GROUP BY year, agent, design, frame_size, a, b ORDER BY year, agent, design;

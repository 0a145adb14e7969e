-- trend: Totals and their change.
SELECT * FROM damage_trend ORDER BY year, agent;

-- transects: The frame, from the south.
SELECT transect_id FROM transect WHERE in_frame ORDER BY transect_id;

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

-- hot: Each year's hot spots, and their change.
SELECT year, agent, hotspots, hot_area_ha, hot_share, conditioned_on, alpha,
    previous_year, new_ha, persistent_ha, gone_ha, untested_before_ha
FROM hotspot_summary LEFT JOIN hotspot_change USING (year, agent) ORDER BY year, agent;

-- profiles: The landscape under hot spots.
SELECT year, agent, variable, list(class ORDER BY class_from) AS classes,
    list(round(share_of_hot, 5) ORDER BY class_from) AS hot, list(round(share_of_host, 5) ORDER BY class_from) AS host
FROM hotspot_profile WHERE region IS NULL AND share_of_hot IS NOT NULL GROUP BY year, agent, variable ORDER BY year, agent, variable;

-- designs: Each design against sample size.
SELECT year, agent, design, list(sample_size ORDER BY sample_size) AS sizes,
    list(round(relative_error, 6) ORDER BY sample_size) AS error, list(round(coverage, 5) ORDER BY sample_size) AS coverage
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

-- flight: Next year's plan.
SELECT *, (SELECT list(transect_id ORDER BY transect_id) FROM flight_plan_line) AS lines FROM flight_plan;

-- flight_errors: The error to expect of it.
SELECT agent, planned_for, years_judged, relative_error, worst_relative_error
FROM flight_plan_error WHERE relative_error IS NOT NULL ORDER BY relative_error, agent;

-- accuracy: Aerial counts against field counts.
SELECT pairs, bias, bias_low, bias_high, mean_absolute_error, classed_agreement FROM survey_accuracy;

-- accuracy_within: How often they are close.
SELECT trees, share FROM accuracy_within ORDER BY trees;

-- accuracy_matrix: The classed error matrix.
SELECT aerial_class, field_class, pairs FROM accuracy_matrix WHERE matrix = 'classed' ORDER BY aerial_least, field_least;

-- pilot: Dead trees by the three-stage pilot survey.
SELECT stratum, total, standard_error, percent_se FROM three_stage_estimate;

-- allocations: The cheapest three-stage survey for each target, and the most precise for each budget.
SELECT design, target_se, budget, photo_plots, subsampled_plots, ground_plots_per_photo, cost, percent_se
FROM three_stage_allocation WHERE (stratum = 'all' OR design = 'pooled') AND design <> 'separate' AND cost IS NOT NULL
QUALIFY row_number() OVER (
    PARTITION BY design, target_se, budget ORDER BY if(budget IS NULL, cost, percent_se), ground_plots_per_photo) = 1
ORDER BY design DESC, cost;

-- adaptive: Adaptive cluster sampling against plain designs.
SELECT design, percent_se, expected_cells, (SELECT verdict FROM adaptive_grid) AS verdict
FROM adaptive_simulation WHERE percent_se IS NOT NULL;

-- crowns: The crowns of each aerial image.
SELECT image, imaged_ha, green_crowns, red_crowns, grey_crowns FROM crown_summary ORDER BY image;

-- sources: The input files.
SELECT * FROM source_quality ORDER BY setting, source;

-- problems: What was repaired or left out, the commonest first.
SELECT problem, action, count(*) AS features, count(DISTINCT source) AS files
FROM ingest_problem GROUP BY problem, action ORDER BY features DESC, problem, action;

-- coverage: What was flown.
SELECT year, kind, complete, transects, transects_flown, surveyed_share
FROM survey_coverage JOIN survey_comparison USING (year, kind) ORDER BY year;

-- hot_regions: Hot cells by region, the most first.
SELECT year, agent, region, hot_cells FROM hotspot_region WHERE hot_cells > 0 ORDER BY year, agent, hot_cells DESC, region;

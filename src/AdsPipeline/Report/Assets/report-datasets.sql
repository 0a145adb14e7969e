-- trend: Totals, their change, and the new and cumulative area.
SELECT t.*, new_ha, cumulative_ha, flown_share
FROM damage_trend t JOIN survey_coverage USING (year) LEFT JOIN damage_cumulative USING (year, agent) ORDER BY year, agent;

-- zone_layers: In the order of pipeline.yaml.
SELECT zone_layer AS name FROM (SELECT zone_layer, row_number() OVER () AS place FROM zone) GROUP BY zone_layer ORDER BY min(place);

-- transects: The frame, from the south.
SELECT transect_id FROM transect WHERE in_frame ORDER BY transect_id;

-- trend_summary: The area in each group of trend classes, or why there are none.
SELECT * FROM cell_trend_summary ORDER BY agent;

-- flight: Next year's plan.
SELECT *, (SELECT list([transect_id, length_km] ORDER BY flight_order) FROM flight_plan_line) AS lines FROM flight_plan;

-- flight_errors: The error to expect of it.
SELECT * FROM flight_plan_error WHERE relative_error IS NOT NULL ORDER BY relative_error, agent;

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
SELECT year, kind, transects, transects_flown, flown_share FROM survey_coverage ORDER BY year;

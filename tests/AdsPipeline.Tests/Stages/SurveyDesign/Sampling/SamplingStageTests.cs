using System.Globalization;
using AdsPipeline.Stages.SurveyDesign.Sampling;
using AdsPipeline.Tests.Support;
using MathNet.Numerics.Statistics;

namespace AdsPipeline.Tests.Stages.SurveyDesign.Sampling;

public class SamplingStageTests
{
    private const string Yaml =
        TestProject.Basics + "sampling: { sizes: [2, 4, 6, 8, 12], strata: 2, replicates: 500, transect_cost: 100 }\n";

    [SharedTheory]
    [InlineData("malheur")]
    [InlineData("colorado")]
    public void Run_RealCase_MatchesExpectedExactVariances(string name)
    {
        var rows = RealCase.Of(name).Rows<SamplingSimulation>()
            .ToDictionary(row => $"{row.Year} {row.Agent} {row.Design} {row.SampleSize}");
        Assert.All(SharedFolder.Expected(name, "sampling_simulation"), expected =>
        {
            var row = rows[$"{expected["year"]} {expected["agent"]} {expected["design"]} {expected["sample_size"]}"];
            var exact = double.Parse(expected["exact_variance"], CultureInfo.InvariantCulture);
            Assert.Equal(exact, row.ExactVariance.Value, (1e-4 * exact) + 1e-3);
        });

        // Five standard errors of a variance, which depend on the estimates' kurtosis.
        Assert.All(rows.Values.Where(row => row.ExactVariance > 0), row =>
            Assert.Equal(
                1, row.EmpiricalVariance / row.ExactVariance.Value, 5 * Math.Sqrt((2.01 + row.ExcessKurtosis.Value) / row.Replicates)));
    }

    [SharedFact]
    public void Run_Malheur_RecommendedMeetsItsGoals()
    {
        List<SamplingSimulation> Of(string design) => RealCase.Of("malheur")
            .Rows<SamplingSimulation>("WHERE design = ? AND sample_size = 30 AND true_total_ha > 0 ORDER BY year, agent", design);
        var pairs = Of("recommended").Zip(Of("stratified")).ToList();
        Assert.Equal(74, pairs.Count);
        Assert.InRange(pairs.Select(pair => pair.First.EmpiricalVariance / pair.Second.EmpiricalVariance).Median(), 0, 0.50);
        Assert.InRange(pairs.Average(pair => pair.First.Coverage.Value), 0.93, 1);
        Assert.InRange(pairs.Select(pair => pair.First.MeanIntervalWidthHa / pair.Second.MeanIntervalWidthHa).Median(), 0, 1.25);
    }

    [SharedFact]
    public void Run_Malheur_ShowsWhatThePaperFoundAndWhatItMissed()
    {
        var results = RealCase.Of("malheur");
        var summary = results.Rows<SamplingSummary>("WHERE agent = 'all' AND sample_size IS NULL").ToDictionary(row => row.Design);
        Assert.InRange(summary["pps"].ShareUnbiased.Value, 0, 0.6);
        Assert.InRange(summary["stratified"].ShareUnbiased.Value, 0.85, 1);
        Assert.InRange(summary["pips"].ShareUnbiased.Value, 0.85, 1);
        Assert.Equal(1, summary["srs"].VarianceRatioMedian.Value, 0.02);
        Assert.True(summary["nonaligned"].VarianceRatioMedian > 1.02);
        Assert.True(summary["nonaligned"].MeanEstimatedVarianceRank > summary["stratified"].MeanEstimatedVarianceRank);
        Assert.True(summary["nonaligned"].MeanTrueErrorRank < summary["stratified"].MeanTrueErrorRank);
        Assert.All(results.Rows<SamplingFriedman>("WHERE agent = 'all'"), test => Assert.InRange(test.P.Value, 0, 0.01));

        // Least squares on exact errors gives 0.3601 and 0.02443.
        Assert.All(results.Rows<SamplingErrorCurve>("WHERE design = 'srs' AND agent = 'all'"), curve =>
        {
            Assert.Equal(0.3601, curve.RelativePartialSill.Value, 0.01);
            Assert.Equal(0.02443, curve.B.Value, 0.001);
        });
    }

    [SharedFact]
    public void Run_AbsentAgent_LeavesUndefinedValuesNull()
    {
        var results = RealCase.Of("colorado");
        Assert.Equal(72, results.Scalar<long>("""
            SELECT count(*) FROM sampling_simulation WHERE agent = 'pine_engraver' AND mean_estimate_ha = 0
            AND coalesce(coverage, relative_error, bias_p, variance_ratio, design_effect, true_error_rank) IS NULL
            """));
        Assert.Equal(72, results.Rows<OptimalSampleSize>("WHERE agent = 'pine_engraver' AND sample_size IS NULL").Count);
    }

    [Fact]
    public void Run_SmallPartlyFlownFrame_SkipsWithReasonsAndComputesOnlyNewYears()
    {
        using var project = new TestProject(Yaml + "surveyed: [{ path: flown.gpkg, year: 2021 }]\n");
        IEnumerable<Damage> Strips(int dca) =>
            Enumerable.Range(0, 10).Select(strip => new Damage(TestProject.Box(0, 1000 * strip, 100 * (10 + strip), 100), dca));
        project.Survey(2020, Strips(11006));
        project.Survey(2021, Strips(11006).Take(7));
        project.Polygons("flown.gpkg", TestProject.Box(0, 0, 10_000, 7000));
        project.Run("--stages", "sampling").Succeeded();

        // 2021 is the seven flown strips of 10 to 16 ha: N(N - n)/n × 14/3.
        var row = project.Out.Rows<SamplingSimulation>("WHERE year = 2021 AND agent = 'all' AND design = 'srs' AND sample_size = 4")
            .Single();
        Assert.Equal(91, row.TrueTotalHa, 1e-6);
        Assert.Equal(24.5, row.ExactVariance.Value, 1e-6);
        Assert.Equal(
            [
                "stratified needs at least 4 transects",
                "a sample of 8 is larger than the flown part of the frame, 7",
                "a sample of 12 is larger than the flown part of the frame, 7",
            ],
            project.Out.Rows<SamplingSkipped>("WHERE year = 2021 AND design = 'stratified' ORDER BY sample_size")
                .Select(skipped => skipped.Reason));

        // In 2020 the coefficient of variation is 0.2088, so n + 20·0.2088·sqrt(1/n - 1/10) is least at n = 2.
        const string Exact = "WHERE year = 2020 AND t = 2 AND method = 'exact'";
        var optima = project.Out.Rows<OptimalSampleSize>($"{Exact} AND agent = 'beetle'").ToDictionary(optimum => optimum.Design);
        Assert.Equal(2, optima["srs"].SampleSize);
        Assert.Equal(464.1, optima["srs"].LossPlusCost.Value, 0.1);
        Assert.Equal(
            optima["srs"].LossPlusCost - optima["stratified"].LossPlusCost,
            project.Out.Rows<DesignCostAdvantage>($"{Exact} AND agent = 'beetle' AND design = 'stratified'").Single().Advantage);

        var before = project.Out.Rows<SamplingSimulation>();
        project.Survey(2022, Strips(11009));
        project.Run("--stages", "sampling", "--threads", "1").Succeeded();
        Assert.Equal(2, project.Out.Scalar<int>("SELECT units_run FROM pipeline_stage_run WHERE run_id = 2 AND stage = 'sampling'"));

        project.Run("--stages", "sampling", "--set", "agents.spruce.dca=[11009]", "--set", "sampling.joint_agents=[all, beetle]")
            .Succeeded();
        Assert.Equal(before, project.Out.Rows<SamplingSimulation>("WHERE year < 2022 AND agent <> 'spruce'"));

        // Two equal losses and one flight: n + 40·0.2088·sqrt(1/n - 1/10) is least at n = 3.
        var joint = project.Out.Rows<JointSampleSize>($"{Exact} AND design = 'srs'").Single();
        Assert.Equal(("all,beetle", 3), (joint.Agents, joint.SampleSize));
        Assert.Equal(703.4, joint.LossPlusCost.Value, 0.1);
    }

    [Fact]
    public void Run_MistakesInSettings_AreReportedTogether()
    {
        using var project = new TestProject(TestProject.Basics + "sampling: { designs: [stratifed], sizes: [] }\nplan: { design: pps }\n");
        project.Survey(2020, new Damage(TestProject.Box(0, 0, 100, 100)));
        project.Run().Refused("Did you mean 'stratified'?", "sampling.sizes", "Use pips");
    }
}

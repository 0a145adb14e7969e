using AdsPipeline.Statistics.Density;
using AdsPipeline.Statistics.HotSpots;
using static AdsPipeline.Statistics.Tests.Density.SyntheticFeatures;

namespace AdsPipeline.Statistics.Tests.HotSpots;

/// <summary>The test as the paper states it: whole surfaces in double precision, from the same draws as the tuned code.</summary>
internal sealed class PlainHotSpotTest
{
    private readonly WeightedFeature[] features;
    private readonly Kernel kernel;
    private readonly RiskGrid risk;

    public PlainHotSpotTest(WeightedFeature[] features, Kernel kernel, RiskGrid risk, HotSpotOptions options, RandomSource random)
    {
        (this.features, this.kernel, this.risk) = (features, kernel, risk);
        var randomizer = Randomizer.Create(features, risk, options);
        Observed = Sum(features.Select((feature, index) => Move(index, feature.Footprint.Column, feature.Footprint.Row, feature.Weight)));
        Randomized = [.. Enumerable.Range(0, options.Randomizations).Select(index =>
        {
            var placements = new List<Placement>();
            randomizer.Draw(random.Fork(index), placements);
            return Sum(
                placements.Select(put => Move(put.Feature, put.Cell % risk.Tiling.Columns, put.Cell / risk.Tiling.Columns, put.Weight)));
        })];
    }

    public double[] Observed { get; }

    public double[][] Randomized { get; }

    private WeightedFeature Move(int feature, int column, int row, double weight) =>
        feature == Placement.Spot || features[feature].Footprint is not { IsPoint: false } area
            ? At(column + 0.5, row + 0.5, weight)
            : new(Footprint.Area([.. area.Cells.Select(cell =>
                new CellShare(cell.Column + column - area.Column, cell.Row + row - area.Row, cell.Share))]), weight);

    private double[] Sum(IEnumerable<WeightedFeature> placed) =>
        PlainQuartic(placed, kernel.RadiusM, kernel.CellM, risk.Tiling.Columns, risk.Tiling.Rows);
}

using AdsPipeline.Statistics.Risk;
using CsCheck;

namespace AdsPipeline.Statistics.Tests.Risk;

public class BeetlePressureTests
{
    [Theory]
    [InlineData(2.4, 899, 0.459)]
    [InlineData(2.5, 0, 0.64)]
    [InlineData(0, 900, 0.64)]
    [InlineData(25, 9000, 0.64)]
    [InlineData(25.1, 0, 0.794)]
    [InlineData(0, 9001, 0.794)]
    public void At_FollowsTables5And6(double inside, double nearby, double atOneKilometre) =>
        Assert.Equal(atOneKilometre, BeetlePressure.At(inside, nearby, 1000), 1e-12);

    [Fact]
    public void Surface_FallsWithDistanceToTheFloor()
    {
        var trees = new float[30];
        trees[0] = 1000;
        var pressure = BeetlePressure.Surface(trees, 30, 200, 0.05);
        Assert.Equal(1, pressure[0]);
        Assert.Equal(0.803 - 0.163 * 3.0, pressure[15], 1e-6);
        Assert.Equal(0.582 - 0.123 * 3.2, pressure[16], 1e-6);
        Assert.Equal(0.05f, pressure[29]);
    }

    [Fact]
    public void Surface_WithoutBeetlesIsTheFloor() =>
        Assert.All(BeetlePressure.Surface(new float[12], 4, 200, 0.1), cell => Assert.Equal(0.1f, cell));

    [Fact]
    public void Surface_EqualsASearchOfAllPairs() =>
        Gen.Select(Gen.Int[1, 30], Gen.Int[1, 30], Gen.OneOfConst(100.0, 200, 330, 1000, 4000), Gen.Double[0, 0.2]).Sample(
            (columns, rows, cellMetres, infestedShare) =>
            {
                var random = new RandomSource(columns * 100 + rows);
                var trees = Enumerable.Range(0, columns * rows)
                    .Select(_ => random.NextDouble() < infestedShare ? MathF.Ceiling(MathF.Exp((float)random.NextDouble() * 8)) : 0)
                    .ToArray();
                Assert.Equal(
                    Plain(trees, columns, cellMetres),
                    BeetlePressure.Surface(trees, columns, cellMetres, 0),
                    (left, right) => Math.Abs(left - right) < 1e-6);
            },
            seed: "0000000000001", iter: 100, threads: 1);

    [Fact]
    public void Surface_RefusesBadInput()
    {
        Assert.Throws<ArgumentException>(() => BeetlePressure.Surface([1, 2, 3], 2, 200, 0));
        Assert.Throws<ArgumentException>(() => BeetlePressure.Surface([float.NaN], 1, 200, 0));
        Assert.Throws<ArgumentOutOfRangeException>(() => BeetlePressure.Surface([1], 1, 0, 0));
        Assert.Throws<ArgumentOutOfRangeException>(() => BeetlePressure.Surface([1], 1, 200, 2));
    }

    private static IEnumerable<float> Plain(float[] trees, int columns, double cellMetres)
    {
        var infested = Enumerable.Range(0, trees.Length).Where(cell => trees[cell] > 0).ToList();
        return trees.Select((inside, cell) =>
        {
            double Metres(int other) =>
                cellMetres * Math.Sqrt(Math.Pow(cell % columns - other % columns, 2) + Math.Pow(cell / columns - other / columns, 2));
            var nearby = infested.Where(other => other != cell && Metres(other) <= 3000).Sum(other => (double)trees[other]);
            var nearest = infested.Select(Metres).Append(1e9).Min();
            return (float)Math.Clamp(BeetlePressure.At(inside * 40_000.0 / (cellMetres * cellMetres), nearby, nearest), 0, 1);
        });
    }
}

using AdsPipeline.Geo.Crowns;
using CsCheck;

namespace AdsPipeline.Tests.Geo.Crowns;

public class GaussianBlurTests
{
    [Fact]
    public void Apply_AnyPlane_EqualsDirectSummation() =>
        Gen.Select(Gen.Int[1, 40], Gen.Int[1, 20], Gen.Double[0.1, 4], Gen.Int).Sample(
            (columns, rows, sigma, seed) =>
            {
                var random = new Random(seed);
                var source = Enumerable.Range(0, columns * rows).Select(_ => random.NextSingle()).ToArray();
                var result = new float[source.Length];
                new GaussianBlur(sigma).Apply(source, result, columns, rows);

                var steps = Enumerable.Range(-GaussianBlur.RadiusOf(sigma), (2 * GaussianBlur.RadiusOf(sigma)) + 1);
                var kernel = steps.SelectMany(_ => steps, (x, y) =>
                    (X: x, Y: y, Weight: Math.Exp(-((x * x) + (y * y)) / (2 * sigma * sigma)))).ToList();
                var total = kernel.Sum(term => term.Weight);
                for (var i = 0; i < source.Length; i++)
                {
                    var inside = kernel.Where(term => (uint)((i % columns) + term.X) < columns && (uint)((i / columns) + term.Y) < rows);
                    Assert.Equal(inside.Sum(term => term.Weight * source[i + term.X + (term.Y * columns)]) / total, result[i], 1e-5);
                }
            },
            seed: "0000000000a1",
            iter: 30,
            threads: 1);
}

using AdsPipeline.Geo.Overlay;
using AdsPipeline.Model.Areas;
using AdsPipeline.Statistics;
using AdsPipeline.Tests.Support;

namespace AdsPipeline.Tests.Model.Areas;

public class DamageShapesFileTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(40)]
    [InlineData(700)]
    public void Read_OfShapesWrittenInMapOrder_GivesEachPatchItsOwnShapeShareAndTrees(int count)
    {
        using var folder = new TempFolder();
        var damage = Synthetic(count);
        damage.InMapOrder().Write(folder["shapes.bin"]);

        var read = DamageShapes.Read(folder["shapes.bin"]);

        Assert.Equal(Facts(damage, withTrees: true), Facts(read, withTrees: true));
    }

    [Fact]
    public void ReadSome_GivesTheAreasWhoseBoxesMatter()
    {
        using var folder = new TempFolder();
        var damage = Synthetic(60);
        damage.Write(folder["shapes.bin"]);
        bool Matters(int shape) => damage.Shapes.HasArea(shape) && damage.Shapes.Boxes[shape].West > 0;

        var read = DamageShapes.ReadSome(folder["shapes.bin"], box => box.West > 0);

        Assert.InRange(read.Shapes.Count, 10, 50);
        Assert.Equal(Facts(damage, withTrees: false, Matters), Facts(read, withTrees: false));
    }

    /// <summary>Around the origin, with points and holes. `all` has few shares, and the other agent a different one for each shape.</summary>
    private static DamageShapes Synthetic(int count)
    {
        var random = new RandomSource(count);
        var shapes = Enumerable.Range(0, count).Select(shape =>
        {
            var blob = Shapes.Blob(random, 9000 * random.NextNormal(), 9000 * random.NextNormal(), 3000, 12 + (shape % 9));
            return (shape % 5) switch { 0 => blob.Centroid, 1 => blob.Difference(blob.Centroid.Buffer(50)), _ => blob };
        });
        Patch[] all = [.. Enumerable.Range(0, count).Select(shape => new Patch(shape, shape % 3 == 0 ? double.NaN : shape % 4 / 4.0))];
        Patch[] some = [.. all.Where(patch => patch.Shape % 2 == 1).Select(patch => patch with { Share = random.NextDouble() })];
        return new(
            ShapeSet.Of([.. shapes]),
            [new("all", all, [.. all.Select(patch => 2.0 * patch.Shape)]), new("beetle", some, [.. some.Select(_ => double.NaN)])],
            [new(null, some), new(122, all)]);
    }

    private static List<string> Facts(DamageShapes damage, bool withTrees, Func<int, bool> matters = null)
    {
        var shapes = damage.Shapes;
        string Text(int shape) =>
            $"{shapes.Boxes[shape]} {string.Join(' ', shapes.Xs(shape).ToArray())} {string.Join(' ', shapes.Ys(shape).ToArray())} "
            + string.Join(' ', shapes.RingStarts(shape).ToArray().Select(start => start - shapes.RingStarts(shape)[0]));
        var patches =
            from grouped in damage.AgentGroups.Concat(damage.ForestTypeGroups)
            from patch in grouped.Patches
            where matters?.Invoke(patch.Shape) != false
            select $"{grouped.Key} {patch.Share} {Text(patch.Shape)}";
        var trees =
            from agent in withTrees ? damage.Agents : []
            from counted in agent.Patches.Zip(agent.Trees)
            select $"{agent.Agent} {counted.Second} trees {Text(counted.First.Shape)}";
        return [.. patches.Concat(trees).Order(StringComparer.Ordinal)];
    }
}

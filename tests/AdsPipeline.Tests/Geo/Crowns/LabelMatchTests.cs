using AdsPipeline.Geo;
using AdsPipeline.Geo.Crowns;
using AdsPipeline.Geo.Grids;
using CsCheck;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Tests.Geo.Crowns;

public class LabelMatchTests
{
    [Fact]
    public void Score_OverlappingBoxes_MatchesAsManyAsAnyAssignment()
    {
        var box = Gen.Select(
            Gen.Int[0, 8], Gen.Int[0, 8], Gen.Int[1, 8], Gen.Int[1, 8], (x, y, wide, high) => new Envelope(x, x + wide, y, y + high));
        var crown = Gen.Select(Gen.Int[0, 11], Gen.Int[0, 11], (x, y) => At(x, y, CrownClass.Green));
        Gen.Select(box.Array[0, 6], crown.Array[0, 6]).Sample(
            (boxes, crowns) => Assert.Equal(
                MostPairs(boxes, crowns), new LabelMatch(Array.ConvertAll(boxes, Wkb.Factory.ToGeometry)).Score(crowns).Matched),
            seed: "0000000000a1", iter: 300, threads: 1);
    }

    [Fact]
    public void Score_SecondDeadCrownInABox_IsWrongButOnATree()
    {
        Crown[] crowns = [At(1, 1, CrownClass.Red), At(2, 2, CrownClass.Grey), At(9, 9, CrownClass.Red), At(8, 8, CrownClass.Green)];
        var score = new LabelMatch([Wkb.Factory.ToGeometry(new Envelope(0, 4, 0, 4))]).Score(crowns);
        Assert.Equal(new LabelScore(Labels: 1, Crowns: 4, Matched: 1, Dead: 3, DeadOffTrees: 1), score);
    }

    private static Crown At(int x, int y, CrownClass kind) => new(new CellWindow(x, y, 1, 1), kind, default, default, 1, []);

    private static int MostPairs(Envelope[] boxes, Crown[] crowns) => crowns is [var first, .. var rest]
        ? boxes.Index().Where(box => box.Item.Contains(first.Centre))
            .Select(taken => 1 + MostPairs([.. boxes.Where((_, index) => index != taken.Index)], rest))
            .Append(MostPairs(boxes, rest)).Max()
        : 0;
}

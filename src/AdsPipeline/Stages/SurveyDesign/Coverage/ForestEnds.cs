using AdsPipeline.Model.Coverage;

namespace AdsPipeline.Stages.SurveyDesign.Coverage;

/// <summary>Finds where the ground to map begins and ends along a strip, by walking in from both ends.</summary>
internal static class ForestEnds
{
    /// <summary>Ends are rounded outwards to this, so that no stretch of damage_beyond_ends straddles one.</summary>
    public const double StepMetres = 250;

    /// <summary>The whole line if the strip has no such ground.</summary>
    public static Stretch Of(StripAxis axis, GroundGrid ground)
    {
        // Half a cell apart, and half a cell beyond both sides, the probes meet every cell that holds the strip's forest.
        var spacing = ground.Grid.CellSize / 2;
        var steps = (int)Math.Ceiling(axis.Line.Length / spacing);
        var sideways = (int)Math.Ceiling(axis.Width / 2 / spacing) + 1;
        bool HasGround(int step) =>
            Enumerable.Range(-sideways, (2 * sideways) + 1).Any(side => ground.HasGroundAt(axis.At(step * spacing, side * spacing)));

        var first = Enumerable.Range(0, steps + 1).FirstOrDefault(HasGround, -1);
        if (first < 0)
        {
            return axis.Whole;
        }

        var last = Enumerable.Range(0, steps + 1).Reverse().First(HasGround);
        var from = StepMetres * Math.Floor((first - 1) * spacing / StepMetres);
        var to = StepMetres * Math.Ceiling((last + 1) * spacing / StepMetres);
        return new Stretch(Math.Max(0, from) / 1000, Math.Min(axis.Line.Length, to) / 1000);
    }
}

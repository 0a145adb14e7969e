using System.Numerics.Tensors;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Model.Frame;
using AdsPipeline.Model.Surveys;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Model.Surfaces;

/// <summary>Where damage could have been recorded in a year: the part of the study area that was flown.</summary>
internal static class ObservedArea
{
    /// <summary>Each cell's share; null where neither a study area nor surveyed areas are known.</summary>
    public static float[]? Share(StudyFrame frame, SurveyYear survey, Grid grid) => Shares(frame, survey)?.Invoke(grid);

    /// <summary>The same, for one grid after another.</summary>
    public static Func<Grid, float[]>? Shares(StudyFrame frame, SurveyYear survey)
    {
        var study = frame.StudyArea is { } area ? SharesUnder([area]) : null;
        var flown = FlownShares(survey);
        if (study is null || flown is null)
        {
            return study ?? flown;
        }

        return grid =>
        {
            var shares = study(grid);
            TensorPrimitives.Min<float>(shares, flown(grid), shares);
            return shares;
        };
    }

    /// <summary>Null where the sources do not say what was flown.</summary>
    public static Func<Grid, float[]>? FlownShares(SurveyYear survey) => survey.Surveyed() is { } flown ? SharesUnder(flown) : null;

    /// <summary>1 in the cells of a grid that lie in a smaller one.</summary>
    public static float[] Rectangle(Grid inner, Grid grid)
    {
        var (share, window) = (new float[grid.All.Count], grid.Locate(inner).Intersect(grid.All));
        for (var row = window.Row; row < window.EndRow; row++)
        {
            share.AsSpan(grid.All.IndexOf(window.Column, row), window.Columns).Fill(1);
        }

        return share;
    }

    private static Func<Grid, float[]> SharesUnder(IEnumerable<Geometry> polygons) => grid => new CellCoverage(grid).OfAll(polygons);
}

using System.Numerics.Tensors;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Model.Frame;
using AdsPipeline.Model.Surveys;

namespace AdsPipeline.Model.Surfaces;

/// <summary>Where damage could have been recorded in a year: the part of the study area that was flown.</summary>
internal static class ObservedArea
{
    /// <summary>Each cell's share; null where neither a study area nor surveyed areas are known.</summary>
    public static float[]? Share(StudyFrame frame, SurveyYear survey, Grid grid)
    {
        var (study, flown) = (frame.StudyArea is { } area ? new CellCoverage(grid).OfAll([area]) : null, survey.SurveyedShare(grid));
        if (study is not null && flown is not null)
        {
            TensorPrimitives.Min<float>(study, flown, study);
        }

        return study ?? flown;
    }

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
}

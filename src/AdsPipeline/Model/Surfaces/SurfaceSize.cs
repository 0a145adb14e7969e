using AdsPipeline.Model.Frame;
using AdsPipeline.Model.Surveys;

namespace AdsPipeline.Model.Surfaces;

/// <summary>How large a year's surfaces can be, for estimates of memory. It reads no file.</summary>
/// <param name="Cells">Of the frame's grid.</param>
/// <param name="Features">Of the largest survey.</param>
/// <param name="KernelCells">In the square around one kernel.</param>
internal sealed record SurfaceSize(double Cells, double Features, double KernelCells)
{
    public const string Remedy = "raise `density.cell_m`";

    /// <summary>About how many cells have any density. Damage gathers, so about half of each kernel overlaps others.</summary>
    public double ReachedCells => Math.Min(Cells, Features * KernelCells / 2);

    public static SurfaceSize Of(StudyFrame frame, IEnumerable<SurveyYear> surveys, DensitySettings settings)
    {
        var side = (2 * settings.RadiusM / settings.CellM) + 1;
        return new(
            frame.Extent.Area / (settings.CellM * settings.CellM),
            surveys.Select(survey => survey.Facts.Features).DefaultIfEmpty().Max(),
            side * side);
    }
}

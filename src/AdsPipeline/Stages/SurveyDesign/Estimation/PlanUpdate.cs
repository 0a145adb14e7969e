using AdsPipeline.Engine.Warehouse;
using AdsPipeline.Model.Coverage;
using AdsPipeline.Model.Frame;
using AdsPipeline.Model.Plans;
using AdsPipeline.Statistics.Sampling;

namespace AdsPipeline.Stages.SurveyDesign.Estimation;

/// <summary>Adds to a plan what the project's results know and the plan does not, if they are of the plan's frame.</summary>
internal static class PlanUpdate
{
    public static FlightPlan From(Database database, FlightPlan plan)
    {
        var data = plan.Data;
        var year = plan.Summary.Year;
        var lacksAuxiliary = SamplingDesigns.UsesAuxiliary(plan.Summary.Design) && data.AuxiliaryOf(year) is null;
        if (!(lacksAuxiliary || plan.Format == 1) || SamplingFrame.Of(database.RowsIfAny<Transect>(), null).Hash() != data.FrameHash())
        {
            return plan;
        }

        if (lacksAuxiliary)
        {
            // A satellite product often comes out after the flight. It cannot guide the draw, but still corrects the total.
            var rows = database.RowsIfAny<TransectAuxiliary>("WHERE year = ? ORDER BY transect_id", year);
            return plan with { Data = data with { Auxiliary = [.. data.Auxiliary, .. AuxiliaryYear.Of(rows, data.Frame)] } };
        }

        YearSeries AsFlown(YearSeries past) =>
            YearSeries.Of(past.Year, past.Damage, TransectCoverage.Read(database, past.Year, data.Frame.Ids), data.Frame.Sizes);
        return plan with { SurveysAsFlown = [.. data.Censuses.Select(AsFlown)] };
    }
}

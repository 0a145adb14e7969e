using AdsPipeline.Engine.Warehouse;

namespace AdsPipeline.Report.Queries;

/// <summary>The views that are published with the tables. The page reads the same ones, so it cannot disagree with them.</summary>
internal static class AnalystViews
{
    public static IReadOnlyList<NamedQuery> Queries { get; } = NamedQuery.In("report-views.sql");

    public static IReadOnlyList<ViewDefinition> All { get; } =
        [.. Queries.Select(query => new ViewDefinition(query.Name, query.Description, query.Select))];
}

using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Areas;

namespace AdsPipeline.Stages.Preparation.Transects;

[Table("damage_by_cause", "Damage by every agent code in the data, whether an agent of pipeline.yaml names it or not.")]
internal sealed record DamageByCause(
    int Year,
    [Column("The damage-causing agent's code; NULL where none was recorded.")] string? DcaCode,
    [Column("Its name; NULL for a code that is not known.")] string? Name,
    [Column("Its family, such as bark beetles.")] string? Family,
    [Column(AreaColumns.Footprint)] double FootprintHa,
    [Column(AreaColumns.Affected)] double AffectedHa,
    [Column(AreaColumns.Unrated)] double UnratedHa,
    [Column(AreaColumns.RatingMethod)] string? RatingMethod,
    [Column("Its distinct features.")] int Features,
    [Column("Trees on them; NULL if none has a count.", "trees")] double? Trees);

[Table("damage_by_host", "Each agent's damage by every host code in the data. Hosts with none have no row.")]
internal sealed record DamageByHost(
    int Year,
    string Agent,
    [Column("The code of the host, or else of its group; NULL where neither was recorded.")] string? HostCode,
    [Column("Its name; NULL for a code that is not known.")] string? Name,
    [Column(AreaColumns.Footprint)] double FootprintHa,
    [Column(AreaColumns.Affected)] double AffectedHa,
    [Column(AreaColumns.Unrated)] double UnratedHa,
    [Column(AreaColumns.RatingMethod)] string? RatingMethod,
    [Column("The distinct features.")] int Features,
    [Column("Trees on them; NULL if none has a count.", "trees")] double? Trees);

/// <summary>One year's damage by the codes that the observers recorded.</summary>
internal sealed class CodeTotals(int year, YearOnStrips damage, CodeBook codes)
{
    public IEnumerable<DamageByCause> ByCause(AgentOverlay all) =>
        from cause in InOrder(all.Split(row => row.DcaCode))
        let areas = damage.Measure(cause.Group).Total.InHectares()
        select new DamageByCause(
            year, cause.Code, codes.Agents.NameOf(cause.Code), codes.Agents.FamilyOf(cause.Code),
            areas.Footprint, areas.Affected, areas.Unrated, cause.Group.RatingMethod,
            cause.Group.Patches.Count, cause.Group.TotalTrees);

    public List<DamageByHost> ByHost(AgentOverlay overlay) =>
    [
        .. from host in InOrder(overlay.Split(row => row.HostCode))
           let areas = damage.Measure(host.Group).Total.InHectares()
           select new DamageByHost(
               year, overlay.Agent.Name, host.Code, codes.Hosts.NameOf(host.Code),
               areas.Footprint, areas.Affected, areas.Unrated, host.Group.RatingMethod,
               host.Group.Patches.Count, host.Group.TotalTrees),
    ];

    /// <summary>Codes are text, and this puts those that are numbers in their order.</summary>
    private static IEnumerable<(string? Code, FeatureGroup Group)> InOrder(List<(string? Code, FeatureGroup Group)> groups) =>
        groups.OrderBy(group => group.Code?.Length).ThenBy(group => group.Code, StringComparer.Ordinal);
}

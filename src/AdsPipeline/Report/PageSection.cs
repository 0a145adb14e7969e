namespace AdsPipeline.Report;

/// <summary>A part of the page that its scripts fill with figures.</summary>
/// <param name="Datasets">The section is left out unless one of these has rows.</param>
internal sealed record PageSection(string Id, string Title, params string[] Datasets)
{
    /// <summary>What a forest health office reports.</summary>
    public static IReadOnlyList<PageSection> Findings(bool hasZones) =>
    [
        new("summary", "Summary", "trend"),
        new("maps", "Map", "trend"),
        new("breakdown", hasZones ? "Causes, hosts and zones" : "Causes and hosts", "trend"),
        new("damage", "Over time", "trend"),
        new("hotspots", "Hot spots", "hot"),
        new("flight", "Next flight", "flight"),
    ];

    /// <summary>The figures of the papers.</summary>
    public static IReadOnlyList<PageSection> Methods { get; } =
    [
        new("surfaces", "Density and risk", "density"),
        new("landscape", "Landscape", "profiles"),
        new("pattern", "Pattern", "strips"),
        new("designs", "Sampling designs", "designs"),
        new("curves", "Error curves", "curves"),
        new("accuracy", "Accuracy", "accuracy"),
        new("correction", "Survey error", "uncertainty"),
        new("followup", "Follow-up", "pilot", "allocations", "adaptive", "crowns"),
    ];
}

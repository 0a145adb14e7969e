namespace AdsPipeline.Model.Areas;

/// <summary>How some damage was rated in one year, which decides whether affected areas can be compared.</summary>
/// <param name="Method">Null if nothing was rated.</param>
internal readonly record struct Rating(int Year, double FootprintHa, double UnratedHa, string? Method)
{
    // The rated share alone moves the affected area by this much.
    private const double NotableChange = 0.05;

    /// <summary>Null without damage.</summary>
    public double? UnratedShare => FootprintHa > 0 ? Math.Min(1, UnratedHa / FootprintHa) : null;

    /// <summary>Why the change in affected area since an earlier year may mislead; null if it should not.</summary>
    public string? NoteSince(Rating before)
    {
        if (UnratedShare is not { } now || before.UnratedShare is not { } then)
        {
            return null;
        }

        var changes = new List<string>();
        if (Method is not null && before.Method is not null && Method != before.Method)
        {
            changes.Add($"the rating method changed from {before.Method} to {Method}");
        }

        if (Math.Abs(now - then) > (NotableChange * (1 - Math.Min(now, then))) + 1e-9)
        {
            changes.Add($"the unrated share of the footprint went from {100 * then:0.#}% to {100 * now:0.#}%");
        }

        return changes.Count == 0
            ? null
            : $"The affected area is not comparable with that of {before.Year}: {string.Join(", and ", changes)}.";
    }
}

namespace AdsPipeline.Report.Answers;

/// <summary>One of the questions that the page opens with.</summary>
/// <param name="Section">The id of the section that has the detail.</param>
/// <param name="Figure">The number that is shown large.</param>
/// <param name="Unit">The words that follow it.</param>
/// <param name="Source">The tables behind it.</param>
internal sealed record Answer(string Section, string Question, string Figure, string Unit, IReadOnlyList<string> Sentences, string Source)
{
    /// <summary>What the reader must know so as not to misread the figure.</summary>
    public string? Caution { get; init; }

    /// <summary>Limits that always hold, shown small.</summary>
    public string? SmallPrint { get; init; }

    /// <summary>Further numbers, shown beside the sentences.</summary>
    public IReadOnlyList<KeyFigure> KeyFigures { get; init; } = [];
}

internal sealed record KeyFigure(string Name, string Value, string Meaning);

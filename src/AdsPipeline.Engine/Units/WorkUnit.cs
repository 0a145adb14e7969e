using System.Globalization;

namespace AdsPipeline.Engine.Units;

/// <summary>
/// A piece of a stage's work. Its key is a hash of all that is declared with <see cref="Reads"/> and <see cref="With"/>,
/// and a unit whose key has a stored result is not run, so its work may depend on nothing else.
/// </summary>
internal sealed class WorkUnit(string name, Action<UnitContext> work)
{
    private readonly SortedDictionary<string, string> parts = new(StringComparer.Ordinal);

    /// <summary>A unit named after its year.</summary>
    public WorkUnit(int year, Action<UnitContext> work)
        : this(year.ToString(CultureInfo.InvariantCulture), work) => Year = year;

    /// <summary>Unique within the stage.</summary>
    public string Name => name;

    /// <summary>The year that the unit is about, if it is about one.</summary>
    public int? Year { get; init; }

    /// <summary>Whether the unit is so small that sending it to another machine would cost more than running it.</summary>
    public bool IsTrivial { get; init; }

    /// <summary>Whether the unit reads a file from outside, whose years later stages will have units for.</summary>
    public bool BringsYears { get; init; }

    public Action<UnitContext> Work => work;

    /// <summary>Each thing that the key is made of, with its hash.</summary>
    public IReadOnlyDictionary<string, string> Parts => parts;

    /// <summary>The first stale input.</summary>
    public string? WaitsFor { get; private set; }

    /// <summary>Declares inputs. A null, for an optional input that is absent, is skipped.</summary>
    public WorkUnit Reads(params IEnumerable<IUnitInput?> inputs)
    {
        foreach (var input in inputs.OfType<IUnitInput>())
        {
            parts[input.Label] = input.Hash;
            WaitsFor ??= input.IsStale ? input.Label : null;
        }

        return this;
    }

    /// <summary>Declares settings, which count by their JSON. A unit that draws random numbers declares "seed".</summary>
    public WorkUnit With(string label, object? settings)
    {
        parts[$"setting {label}"] = ContentHash.OfText(Json.Write(settings));
        return this;
    }
}

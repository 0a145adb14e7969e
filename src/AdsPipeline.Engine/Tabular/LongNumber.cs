namespace AdsPipeline.Engine.Tabular;

/// <summary>A number that may have more digits than any of .NET's types.</summary>
/// <param name="Digits">As JSON spells a number.</param>
internal sealed record LongNumber(string Digits)
{
    public override string ToString() => Digits;
}

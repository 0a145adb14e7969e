namespace AdsPipeline.Geo.Crowns;

/// <summary>A colour in the image's own units. Black means no data.</summary>
internal readonly record struct Rgb(float Red, float Green, float Blue)
{
    public float Sum => Red + Green + Blue;

    public float Brightness => Sum * (1f / 3);

    public bool HasData => Sum > 0;

    public float RedRatio => Red / Sum;

    /// <summary>Higher in grass and herbs than in conifers, whose green is yellower.</summary>
    public float GreenOverRed => (Green - Red) / Sum;

    /// <summary>
    /// Excess green, (2G - R - B) / (R + G + B), with red above green counted at half its weight,
    /// since a low sun turns live foliage yellow.
    /// </summary>
    public float Greenness => (Green - Blue + ((Green - Red) * (Green > Red ? 1 : 0.5f))) / Sum;

    public static Rgb operator +(Rgb left, Rgb right) => new(left.Red + right.Red, left.Green + right.Green, left.Blue + right.Blue);

    public static Rgb operator *(Rgb colour, float factor) => new(colour.Red * factor, colour.Green * factor, colour.Blue * factor);

    public float DistanceTo(Rgb other) => Math.Abs(Red - other.Red) + Math.Abs(Green - other.Green) + Math.Abs(Blue - other.Blue);
}

using AdsPipeline.Geo.Overlay;
using CsCheck;

namespace AdsPipeline.Tests.Geo.Overlay;

public class PackedOrdinatesTests
{
    [Fact]
    public void Read_GivesBackEveryBit_AtAnyPlaceAndSpread() =>
        Gen.Select(Gen.Double[-2e7, 2e7], Gen.Int[-30, 25], Gen.Double[-1, 1].Array[1, 70]).Sample(
            (middle, power, offsets) => AssertKept(Array.ConvertAll(offsets, offset => middle + Math.ScaleB(offset, power))),
            iter: 2000, threads: 1);

    [Theory]
    [InlineData(0.0, -0.0, 0.0)]
    [InlineData(-0.0, 0.0, 1e-320)]
    [InlineData(-1e300, 0.0, 1e300)]
    [InlineData(5.0, 5.0, 5.0)]
    public void Read_ZerosOfBothSignsAndExtremes_GivesBackEveryBit(double first, double second, double third) =>
        AssertKept([first, second, third]);

    [Fact]
    public void BytesFor_APolygonOfUsualSize_IsTwoThirdsOfItsDoubles()
    {
        // Doubles between 2^20 and 2^21 are 2^-32 apart, so 500 m takes 9 + 32 bits.
        Assert.Equal(41, new PackedOrdinates(1_500_000, 1_500_500).BytesFor(8));
    }

    [Fact]
    public void Write_AValueOutsideItsLimits_IsRefused() =>
        Assert.Throws<ArgumentOutOfRangeException>(() => new PackedOrdinates(100, 101).Write([99], new byte[16]));

    private static void AssertKept(double[] values)
    {
        var packing = new PackedOrdinates(values.Min(), values.Max());
        var bytes = new byte[packing.BytesFor(values.Length) + PackedOrdinates.Overrun];
        packing.Write(values, bytes);
        bytes.AsSpan(^PackedOrdinates.Overrun).Fill(0xFF);
        var read = new double[values.Length];
        packing.Read(bytes, read);
        Assert.Equal(values.Select(BitConverter.DoubleToInt64Bits), read.Select(BitConverter.DoubleToInt64Bits));
    }
}

using CsCheck;
using Rig.Acquisition.SoundCard.Alsa;

namespace Rig.Acquisition.Tests.SoundCard;

public sealed class SampleFormatTests
{
    [Theory]
    [InlineData(10, "000000C0")]
    [InlineData(32, "0000C0")]
    [InlineData(6, "0000C0FF")]
    [InlineData(2, "00C0")]
    public void Minus_a_half_is_laid_out_as_alsa_lays_it_out(int code, string hex)
    {
        var format = SampleFormat.All.Single(one => one.Code == code);
        byte[] bytes = new byte[format.Bytes];

        format.Write(-0.5, bytes);

        Assert.Equal(hex, Convert.ToHexString(bytes));
    }

    [Fact]
    public void Any_sample_comes_back_as_its_nearest_code_and_never_wraps() =>
        Seeded.Check(Gen.Select(Seeded.OneOf([.. SampleFormat.All]), Gen.Double[-1.5, 1.5]), 2000, drawn =>
        {
            var (format, sample) = drawn;
            double step = Math.ScaleB(1, 1 - format.Bits);
            byte[] bytes = new byte[format.Bytes];

            format.Write(sample, bytes);

            Assert.Equal(Math.Clamp(sample, -1, 1 - step), format.Read(bytes), step / 2);
        });
}

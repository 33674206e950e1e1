using System.Text;
using Rig.Records.Tests.Binary;
using Rig.Records.Tests.NumPy;

namespace Rig.Records.Tests.Refusals;

public class RefusedFormatsTests
{
    [Theory]
    [InlineData("TDSh\u000E\0\0\0", @"index of a TDMS.*\.tdms file beside it")]
    [InlineData("\u00D0\u00CF\u0011\u00E0\u00A1\u00B1\u001A\u00E1", "Office document.*as CSV")]
    [InlineData("<?xml version=\"1.0\"?>\n<Workbook xmlns=\"urn:schemas-microsoft-com:office:spreadsheet\">", "workbook.*as CSV")]
    [InlineData("\u001F\u008B\u0008", "gzip.*Unpack")]
    public void A_format_is_refused_by_name_with_the_way_to_convert_it(string start, string refusal) =>
        Assert.Matches(refusal, Files.Refusal([.. Encoding.Latin1.GetBytes(start), .. new byte[600]]));

    [Fact]
    public void MAT_7_3_is_known_by_its_version_whatever_its_text() =>
        Assert.Contains("HDF5",
            Files.Refusal(Encoding.Latin1.GetBytes("MATLAB 7.0 MAT-file".PadRight(124) + "\0\u0002IM")));

    [Theory]
    [InlineData("xl/workbook.bin", @"workbook \(.xlsb\).*as CSV")]
    [InlineData("content.xml", @"workbook \(.ods\).*as CSV")]
    [InlineData("data.csv", "ZIP archive.*Unpack")]
    public void An_archive_is_known_by_what_it_holds(string entry, string refusal) =>
        Assert.Matches(refusal, Files.Refusal(NpyFile.Zip(true, ("first.txt", [1]), (entry, [1]))));
}

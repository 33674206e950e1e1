using CsCheck;
using Rig.Acquisition.Serial;

namespace Rig.Acquisition.Tests.Serial;

public sealed class FrameTests
{
    private static readonly Gen<byte> Bytes = Gen.Frequency((1, Gen.Const((byte)0)), (3, Gen.Byte));
    private static readonly Gen<byte[]> Messages = Bytes.Array[1, Frame.MostMessageBytes];
    private static readonly Gen<byte[]> Texts = Gen.Byte[1, 255].Array[1, Frame.MostMessageBytes];
    private static readonly Gen<byte[]> Magics = Gen.Int[0, 4].Select(length => "RIG\u0001"u8[..length].ToArray());

    [Fact]
    public void The_crc_has_its_published_check_value() => Assert.Equal(0x906E, Frame.Crc("123456789"u8));

    [Fact]
    public void The_protocol_pages_example_is_what_goes_on_the_wire() =>
        Assert.Equal(
            "050201800C0101020202010103799900",
            Convert.ToHexString(Seal(new BoardRequest(3200, BoardOutput.Dac, [0, 1]).ToMessage(tag: 1))));

    [Fact]
    public void The_sum_has_the_protocol_pages_check_value() => Assert.Equal(0x1EDE, StreamSum.Of("123456789"u8));

    [Fact]
    public void The_sum_catches_damage_that_the_crc_cannot_see() =>
        Seeded.Check(Gen.Select(Bytes.Array[3, 50], Gen.Int[0, 999]), 1000, drawn =>
        {
            var (body, place) = drawn;
            byte[] message = [.. body, 0, 0];
            StreamSum.Append(message, body.Length);
            Assert.Equal(body, StreamSum.Strip(message).ToArray());

            // Adding the CRC's own polynomial, anywhere, leaves the CRC as it was.
            ushort crc = Frame.Crc(message);
            int at = place % (body.Length - 2);
            message[at] ^= 0x11;
            message[at + 1] ^= 0x08;
            message[at + 2] ^= 0x01;

            Assert.Equal(crc, Frame.Crc(message));
            Assert.True(StreamSum.Strip(message).IsEmpty);
        });

    [Fact]
    public void Any_messages_are_read_back_after_any_noise() =>
        Seeded.Check(Gen.Select(Bytes.Array[0, 300], Messages.Array[1, 5]), 1000, drawn =>
        {
            var (noise, messages) = drawn;
            Assert.Equal(messages, Read([.. noise, 0, .. messages.SelectMany(Seal)]).TakeLast(messages.Length));
        });

    [Fact]
    public void A_frames_only_zero_is_its_last_byte() =>
        Seeded.Check(
            Messages,
            1000,
            message => Assert.Equal(message.Length + Frame.Overhead - 1, Array.IndexOf(Seal(message), (byte)0)));

    [Fact]
    public void Changing_any_byte_of_a_messages_text_is_noticed_and_costs_only_that_frame() =>
        Seeded.Check(Gen.Select(Texts, Gen.Int[0, 999], Gen.Byte[1, 255], Messages), 1000, drawn =>
        {
            var (message, place, value, next) = drawn;
            byte[] frame = Seal(message);
            int at = 1 + (place % message.Length);
            frame[at] = frame[at] == value ? (byte)((value % 255) + 1) : value;
            Assert.Equal([next], Read([.. frame, .. Seal(next)]));
        });

    [Fact]
    public void No_message_can_make_a_parser_throw() =>
        Seeded.Check(Gen.Select(Gen.Byte[0x81, 0x84], Magics, Bytes.Array[0, 30]), 2000, drawn =>
        {
            var (type, magic, rest) = drawn;
            byte[] message = [type, .. magic, .. rest];
            object?[] readings =
            [
                BoardInfo.Read(message),
                BoardPlan.Read(message, 0),
                BoardStatus.Read(message),
                StreamHeader.Read(message, MessageType.Samples),
            ];
            Assert.All(
                readings.Where((_, index) => index != Array.IndexOf([0x81, 0x82, 0x84, 0x83], (int)type)), Assert.Null);
        });

    private static byte[] Seal(byte[] message)
    {
        byte[] frame = new byte[Frame.MostBytes];
        return frame[..Frame.Seal(message, frame)];
    }

    private static List<byte[]> Read(byte[] bytes)
    {
        var reader = new FrameReader();
        return [.. bytes.Select(value => reader.Take(value).ToArray()).Where(message => message.Length > 0)];
    }
}

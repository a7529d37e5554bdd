// For verilog_test.c: a TFT that answers on mosi and is drawn through its RGB port, and an LCD on the 6800 bus.
module rgb_6800_bench;
    timeunit 1ns;
    timeprecision 1ps;

    logic cs = 1, dc = 0, sck = 0, mosi = 0, mosi_release = 0, mosi_out, mosi_enable;
    logic pclk = 0, hsync = 1, vsync = 1, de = 0;
    logic [17:0] pixel = 0;
    logic e = 0, rw = 0, rs = 0, d_release = 0;
    logic [17:0] d = 0, d_out;

    /* verilator lint_off PINMISSING */
    panelsim_board #(
        .OPTIONS("--board st7789-240x320 --set display.reply-pin=sda"),
        .PINS("cs dc sck mosi pclk hsync vsync de d0-d15")
    ) tft (
        .cs, .dc, .sck, .mosi, .mosi_release, .mosi_out, .mosi_enable, .pclk, .hsync, .vsync, .de, .d(pixel)
    );
    panelsim_board #(.OPTIONS("--board ks0108-128x64"), .PINS("e rw dc d0-d7"), .PLUSARG("lcd")) lcd (
        .e, .rw, .dc(rs), .d, .d_release, .d_out
    );
    /* verilator lint_on PINMISSING */

    task automatic shift(logic is_data, logic [7:0] value);
        for (int i = 7; i >= 0; i--) begin
            {cs, dc, mosi} = {1'b0, is_data, value[i]};
            #100 sck = 1;
            #100 sck = 0;
        end
    endtask

    task automatic read_id_2;
        logic [7:0] value;
        shift(0, 8'hdb);
        mosi_release = 1;
        repeat (8) begin
            #100 sck = 1;
            value = {value[6:0], mosi_out & mosi_enable};
            #100 sck = 0;
        end
        $display("id %h", value);
        #100 cs = 1;
        #200 mosi_release = 0;
    endtask

    // Red on the left half, and blue on the right.
    task automatic frame;
        for (int y = -8; y < 328; y++)
            for (int x = -20; x < 278; x++) begin
                {vsync, hsync, de} = {y >= -4, x >= -10, y >= 0 && y < 320 && x >= 0 && x < 240};
                pixel = x < 120 ? 18'hf800 : 18'h001f;
                #100 pclk = 1;
                #100 pclk = 0;
            end
    endtask

    task automatic access(logic reads, logic is_data, logic [7:0] value);
        {rw, d_release, rs, d} = {reads, reads, is_data, 18'(value)};
        #1000 e = 1;
        #1000 if (reads) $display("read %h", d_out);
        e = 0;
        #20000;
    endtask

    initial begin
        repeat (125) #1ms;
        read_id_2();
        shift(0, 8'h11);
        repeat (120) #1ms;
        shift(0, 8'hb0);
        shift(1, 8'h11);
        shift(1, 8'hf0);
        shift(0, 8'h3a);
        shift(1, 8'h55);
        shift(0, 8'h21);
        shift(0, 8'h29);
        #100 cs = 1;
        repeat (2) frame();
        #1ms $finish;
    end

    initial begin
        #1ms access(0, 0, 8'h3f);
        access(0, 0, 8'h40);
        access(0, 1, 8'ha5);
        access(0, 0, 8'h40);
        repeat (2) access(1, 1, 0);
    end
endmodule

/* The yardstick: libmodbus doing as little as it can.
 *
 *   reference serve                  prints a loopback port, then answers any number of clients
 *   reference tcp PORT COUNT         reads ten registers COUNT times, and prints nothing
 *   reference rtu PATH BAUD COUNT    the same on a serial port
 */
#include <modbus/modbus.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <pthread.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static modbus_mapping_t *memory;

static void *answer(void *client) {
    modbus_t *context = modbus_new_tcp("127.0.0.1", 0);
    uint8_t query[MODBUS_TCP_MAX_ADU_LENGTH];
    modbus_set_socket(context, (int)(intptr_t)client);
    for (int length; (length = modbus_receive(context, query)) > 0;) {
        modbus_reply(context, query, length, memory);
    }
    modbus_close(context);
    modbus_free(context);
    return NULL;
}

static int serve(void) {
    const int on = 1;
    struct sockaddr_in address;
    socklen_t length = sizeof address;
    int listener = modbus_tcp_listen(modbus_new_tcp("127.0.0.1", 0), 1024);
    memory = modbus_mapping_new(0, 0, 1000, 0);
    if (!memory || getsockname(listener, (struct sockaddr *)&address, &length) != 0) return EXIT_FAILURE;
    for (int index = 0; index < memory->nb_registers; index++) memory->tab_registers[index] = (uint16_t)(1000 + index);
    printf("%d\n", ntohs(address.sin_port));
    fflush(stdout);
    for (;;) {
        pthread_t thread;
        int client = accept(listener, NULL, NULL);
        if (client < 0) return EXIT_FAILURE;
        setsockopt(client, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
        if (pthread_create(&thread, NULL, answer, (void *)(intptr_t)client) == 0) pthread_detach(thread);
    }
}

static int poll_flat_out(modbus_t *context, long count) {
    uint16_t registers[10];
    if (!context || modbus_set_slave(context, 1) != 0 || modbus_connect(context) != 0) return EXIT_FAILURE;
    while (count > 0 && modbus_read_registers(context, 0, 10, registers) == 10) count--;
    modbus_close(context);
    return count == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}

int main(int argc, char **argv) {
    if (argc == 2 && strcmp(argv[1], "serve") == 0) return serve();
    if (argc == 4 && strcmp(argv[1], "tcp") == 0) {
        return poll_flat_out(modbus_new_tcp("127.0.0.1", atoi(argv[2])), atol(argv[3]));
    }
    if (argc == 5 && strcmp(argv[1], "rtu") == 0) {
        return poll_flat_out(modbus_new_rtu(argv[2], atoi(argv[3]), 'N', 8, 2), atol(argv[4]));
    }
    return EXIT_FAILURE;
}
